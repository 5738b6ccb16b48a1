package devnet.reading;

import devnet.reading.Pixels.Pyramid;
import java.util.Arrays;
import java.util.List;

/** Stage 4: cut a segment out of the page, straight and at the line model's size, with the way back to the page. */
final class Cropping {

  /** Of a line model's input. */
  static final int HEIGHT = 64;

  static final class Crop {

    final Grey pixels;
    private final Point[] tops; // Where the middle of each column's top edge lies on the page.
    private final Point down; // From one row to the next, on the page.

    Crop(Pyramid picture, Point[] tops, Point down) {
      this.tops = tops;
      this.down = down;
      pixels = new Grey(tops.length, HEIGHT);
      int level = picture.levelFor(down.length());
      Grey grey = picture.levels.get(level);
      for (int row = 0; row < HEIGHT; row++) {
        for (int column = 0; column < tops.length; column++) {
          double x = (tops[column].x + down.x * (row + 0.5)) / (1 << level);
          double y = (tops[column].y + down.y * (row + 0.5)) / (1 << level);
          pixels.set(column, row, Pixels.sampled(grey, x, y, picture.paper));
        }
      }
    }

    Point toPage(double x, double y) {
      int column = (int) Numbers.clamp(x, 0, tops.length - 1);
      return tops[column].plus(down.times(new Point(y, column + 0.5 - x)), 1);
    }
  }

  private Cropping() {}

  static Crop cropAlong(Pyramid picture, Segment segment, Settings.OfPages settings) {
    Point forward = segment.span().unit();
    List<Point> level = Numbers.map(segment.middle, point -> point.over(forward));
    double margin = settings.cropMargin * segment.textHeight;
    double spacing = segment.textHeight / settings.cropTextHeight;
    Point[] tops = new Point[(int) ((segment.length() + 2 * margin) / spacing)];
    for (int column = 0; column < tops.length; column++) {
      double x = level.get(0).x - margin + (column + 0.5) * spacing;
      // Signs reach further above a line than below it, so its middle lies a row lower than the crop's.
      tops[column] = new Point(x, Numbers.levelAt(level, x) - (HEIGHT / 2 + 1) * spacing).times(forward);
    }
    return new Crop(picture, tops, forward.down().scaled(spacing));
  }

  /** The segment whose crop is the whole picture. */
  static Segment segmentAcross(Pyramid picture, double certainty, Settings.OfPages settings) {
    double textHeight = (picture.height * settings.cropTextHeight) / HEIGHT;
    double inset = Math.min(settings.cropMargin * textHeight, 0.4 * picture.width);
    double y = picture.height * (0.5 + 1.0 / HEIGHT);
    return new Segment(Arrays.asList(new Point(inset, y), new Point(picture.width - inset, y)), textHeight, certainty);
  }

  /** For a picture that is known to hold one word or line. */
  static Crop wholePicture(Pyramid picture) {
    double spacing = (double) picture.height / HEIGHT;
    Point[] tops = new Point[Math.max(1, (int) (picture.width / spacing))];
    Arrays.setAll(tops, column -> new Point((column + 0.5) * spacing, 0));
    return new Crop(picture, tops, new Point(0, spacing));
  }
}
