package devnet.reading;

import devnet.reading.Pixels.Pyramid;
import devnet.reading.Tiling.Tile;
import java.util.ArrayList;
import java.util.List;

/** Stage 1: run the detector over the pyramid, from coarse to fine, and collect points on the middles of lines. */
final class Detection {

  private static final int MAPS = 8;
  /** While no text at all has been seen, a level may be this many times larger than otherwise. */
  private static final int PATIENCE = 6;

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

  Detection(Json details, Network network) {
    settings = new Settings.OfPages(details.get("settings"));
    this.network = network;
  }

  List<LinePoint> pointsIn(Pyramid picture) {
    List<LinePoint> kept = new ArrayList<>();
    List<LinePoint> small = new ArrayList<>(); // Of the last level. The next one shows them better.
    for (int level = picture.levels.size() - 1; level >= 0; level--) {
      if (!isWorthSearching(picture.levels.get(level), kept, small)) break;
      List<Tile> tiles = wantedCells(picture, level, kept, small).tiles();
      small.clear();
      for (Tile tile : tiles) {
        for (LinePoint point : pointsOfTile(picture, level, tile)) {
          boolean isSmall = point.textHeight < settings.smallText * (1 << level);
          (isSmall ? small : kept).add(point);
        }
      }
    }
    kept.addAll(small);
    return kept;
  }

  private boolean isLikely(LinePoint point) {
    return point.certainty > settings.lineCertainty;
  }

  private boolean isWorthSearching(Grey grey, List<LinePoint> kept, List<LinePoint> small) {
    if (small.stream().anyMatch(this::isLikely)) return true;
    boolean hasText = kept.stream().anyMatch(this::isLikely);
    return grey.data.length <= settings.mostPixels * (hasText ? 1 : PATIENCE);
  }

  private Tiling wantedCells(Pyramid picture, int level, List<LinePoint> kept, List<LinePoint> small) {
    Tiling wanted = new Tiling(picture.levels.get(level), settings);
    if (level == picture.levels.size() - 1) return wanted;
    double scale = 1 << level;
    wanted.keepInkedCells(picture.levels.get(level + 1));
    for (LinePoint point : kept) {
      if (point.certainty > settings.sureCertainty && point.textHeight < settings.tallestExplaining * scale) {
        wanted.markSquare(point.place.scaled(1 / scale), (settings.explainedReach * point.textHeight) / scale, false);
      }
    }
    for (LinePoint point : Numbers.filter(small, this::isLikely)) {
      wanted.markSquare(point.place.scaled(1 / scale), point.textHeight / scale, true);
    }
    return wanted;
  }

  /** Its margin is only there to be seen: the points in it come from the next tile. */
  private List<LinePoint> pointsOfTile(Pyramid picture, int level, Tile tile) {
    Grey pixels = Pixels.filled(tile.width, tile.height, picture.paper);
    Pixels.paste(picture.levels.get(level), pixels, -tile.left, -tile.top);
    float[] maps = network.run(pixels)[0];
    int stride = (int) Math.sqrt((tile.width * tile.height * MAPS) / maps.length);
    int margin = settings.tileMargin;
    double leastLogit = Math.log(settings.pointCertainty / (1 - settings.pointCertainty));
    List<LinePoint> points = new ArrayList<>();
    for (int y = margin; y < tile.height - margin; y += stride) {
      for (int x = margin; x < tile.width - margin; x += stride) {
        int first = (((y / stride) * tile.width + x) / stride) * MAPS;
        if (maps[first] <= leastLogit) continue;
        Point centre = new Point(tile.left + x + stride / 2.0, tile.top + y + stride / 2.0);
        points.add(pointOf(maps, first, centre, 1 << level));
      }
    }
    return points;
  }

  private static LinePoint pointOf(float[] maps, int first, Point centre, int scale) {
    double logit = maps[first];
    Point offset = new Point(maps[first + 1], maps[first + 2]);
    double textHeight = Math.exp(maps[first + 3]) * scale;
    Point axis = new Point(maps[first + 4], maps[first + 5]);
    Point direction = new Point(maps[first + 6], maps[first + 7]);
    return new LinePoint(centre.plus(offset, 1).scaled(scale), textHeight, axis, direction, 1 / (1 + Math.exp(-logit)));
  }
}
