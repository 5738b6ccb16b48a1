package devnet.reading;

import devnet.reading.Pixels.Pyramid;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Stage 1: run the detector over every level of the pyramid, in tiles, and collect points on the middles of lines. */
final class Detection {

  private static final int MAPS = 8;

  /** In the picture's own pixels. The axis is at twice the line's angle, and the direction at the angle itself. */
  static final class LinePoint {

    final Point place;
    final double textHeight;
    final Point axis;
    final Point direction;
    final double certainty;
    boolean isTaken;

    LinePoint(Point place, double textHeight, Point axis, Point direction, double certainty) {
      this.place = place;
      this.textHeight = textHeight;
      this.axis = axis;
      this.direction = direction;
      this.certainty = certainty;
    }
  }

  final Settings.OfPages settings;
  private final Network network;
  private final List<Json> tiles;
  private final int margin;

  Detection(Json details, Network network) {
    settings = new Settings.OfPages(details.get("settings"));
    tiles = details.get("tiles").items;
    margin = (int) details.number("tile_margin");
    this.network = network;
  }

  List<LinePoint> pointsIn(Pyramid picture) {
    List<LinePoint> points = new ArrayList<>();
    for (int level = picture.levels.size() - 1; ; level--) {
      List<LinePoint> found = pointsOfTiles(picture.levels.get(level), 1 << level, picture.paper);
      double small = settings.smallText * (1 << level);
      boolean hasSmallText = found
        .stream()
        .anyMatch(each -> each.textHeight < small && each.certainty > settings.lineCertainty);
      // While no text at all has been seen, it may be too small for this level.
      boolean hasText = Stream.concat(points.stream(), found.stream()).anyMatch(
        each -> each.certainty > settings.lineCertainty
      );
      if (
        level == 0 ||
        (picture.levels.get(level - 1).data.length > settings.mostPixels * (hasText ? 1 : 6) && !hasSmallText)
      ) {
        points.addAll(found);
        return points;
      }
      points.addAll(Numbers.filter(found, each -> each.textHeight >= small));
    }
  }

  /** A tile's margin is only there to be seen: its points come from the next tile. */
  private List<LinePoint> pointsOfTiles(Grey grey, int scale, int paper) {
    Json tile = Numbers.best(tiles, each -> -covered(grey.height, each.at(0)) * covered(grey.width, each.at(1)));
    int height = (int) tile.at(0);
    int width = (int) tile.at(1);
    double lowest = Math.log(settings.pointCertainty / (1 - settings.pointCertainty));
    List<LinePoint> points = new ArrayList<>();
    for (int top = 0; top < grey.height; top += height - 2 * margin) {
      for (int left = 0; left < grey.width; left += width - 2 * margin) {
        float[] maps = network.run(Pixels.window(grey, left - margin, top - margin, width, height, paper))[0];
        int stride = (int) Math.sqrt((width * height * MAPS) / maps.length);
        for (int y = 0; y < height - 2 * margin; y += stride) {
          for (int x = 0; x < width - 2 * margin; x += stride) {
            int at = ((((y + margin) / stride) * width + x + margin) / stride) * MAPS;
            if (maps[at] > lowest) points.add(
              pointAt(maps, at, left + x + stride / 2.0, top + y + stride / 2.0, scale)
            );
          }
        }
      }
    }
    return points;
  }

  private double covered(int side, double tile) {
    return Math.ceil(side / (tile - 2 * margin)) * tile;
  }

  private static LinePoint pointAt(float[] maps, int at, double x, double y, int scale) {
    return new LinePoint(
      new Point(x + maps[at + 1], y + maps[at + 2]).scaled(scale),
      Math.exp(maps[at + 3]) * scale,
      new Point(maps[at + 4], maps[at + 5]),
      new Point(maps[at + 6], maps[at + 7]),
      1 / (1 + Math.exp(-maps[at]))
    );
  }
}
