package devnet.reading;

import static devnet.reading.Numbers.*;

import devnet.Block;
import devnet.Box;
import devnet.Line;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The geometry of a result, whose classes are in the package {@code devnet}. */
final class Results {

  private Results() {}

  /** To whole pixels inside a picture. */
  static List<Point> pointsWithin(List<Point> points, double width, double height) {
    return map(points, point ->
      new Point((int) (clamp(point.x, 0, width) + 0.5), (int) (clamp(point.y, 0, height) + 0.5))
    );
  }

  static Box boxAround(List<Point> points) {
    int left = (int) least(points, point -> point.x);
    int top = (int) least(points, point -> point.y);
    int right = (int) most(points, point -> point.x);
    int bottom = (int) most(points, point -> point.y);
    return new Box(left, top, Math.max(1, right - left), Math.max(1, bottom - top));
  }

  static List<Point> cornersOf(Box box) {
    int right = box.x + box.width;
    int bottom = box.y + box.height;
    return Arrays.asList(
      new Point(box.x, box.y),
      new Point(right, box.y),
      new Point(right, bottom),
      new Point(box.x, bottom)
    );
  }

  static List<Block> blocksOf(List<Line> lines) {
    List<List<Line>> groups = new ArrayList<>();
    for (Line line : lines) {
      if (line.block == groups.size()) groups.add(new ArrayList<>());
      last(groups).add(line);
    }
    return map(groups, group -> new Block(boxAround(flatMap(group, line -> cornersOf(line.box))), group));
  }
}
