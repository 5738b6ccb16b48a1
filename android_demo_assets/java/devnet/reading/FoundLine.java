package devnet.reading;

import static devnet.reading.Numbers.*;

import devnet.Box;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** A line that has been found and not yet read. A caller may drop, reorder, change or add such lines. */
public final class FoundLine {

  // How far signs usually reach from a line's middle, in text heights.
  private static final double ABOVE = 1.15;
  private static final double BELOW = 1;

  /** More than one where parts of the line stand far apart, as in a form. */
  public final List<Segment> segments;
  public final int block;

  public FoundLine(List<Segment> segments, int block) {
    if (segments.isEmpty() || !segments.stream().allMatch(segment -> segment.length() > 0 && segment.textHeight > 0)) {
      throw new IllegalArgumentException("a found line needs segments, each with a length and a text height");
    }
    this.segments = Collections.unmodifiableList(new ArrayList<>(segments));
    this.block = block;
  }

  /** A level line that fills the box. */
  public static FoundLine inBox(Box box) {
    return inOutline(Results.cornersOf(box), Collections.emptyList(), 0);
  }

  /** The baseline, which may be empty, gives the direction and the bends. The outline gives the ends, level and size. */
  public static FoundLine inOutline(List<Point> outline, List<Point> baseline, int block) {
    boolean hasLength = !baseline.isEmpty() && last(baseline).minus(baseline.get(0)).length() > 0;
    List<Point> given = hasLength ? baseline : Arrays.asList(Point.ZERO, Point.RIGHT);
    Point forward = last(given).minus(given.get(0)).unit();
    List<Point> around = map(outline, point -> point.over(forward));
    List<Point> along = new ArrayList<>();
    for (Point point : map(given, marked -> marked.over(forward)))
      if (along.isEmpty() || point.x > last(along).x) along.add(point);
    double left = least(around, point -> point.x);
    double right = most(around, point -> point.x);
    double top = least(around, point -> point.y - levelAt(along, point.x));
    double bottom = most(around, point -> point.y - levelAt(along, point.x));
    if (!(right - left >= 1 && bottom - top >= 1)) throw new IllegalArgumentException(
      "a line's outline must enclose an area"
    );
    double textHeight = (bottom - top) / (ABOVE + BELOW);
    double inset = Math.min(0.7 * textHeight, 0.45 * (right - left)); // The crop adds a margin.
    List<Double> xs = listOf(left + inset);
    xs.addAll(filter(map(along, point -> point.x), x -> left + inset < x && x < right - inset));
    xs.add(right - inset);
    List<Point> middle = map(xs, x -> new Point(x, levelAt(along, x) + top + ABOVE * textHeight).times(forward));
    return new FoundLine(listOf(new Segment(middle, textHeight, 1)), block);
  }

  public List<Point> baseline() {
    return beside(0.5);
  }

  public List<Point> outline() {
    List<Point> points = beside(BELOW);
    Collections.reverse(points);
    points.addAll(0, beside(-ABOVE));
    return points;
  }

  public Box box() {
    return Results.boxAround(outline());
  }

  private List<Point> beside(double depth) {
    return Results.pointsWithin(
      flatMap(segments, segment -> segment.beside(depth)),
      Integer.MAX_VALUE,
      Integer.MAX_VALUE
    );
  }
}
