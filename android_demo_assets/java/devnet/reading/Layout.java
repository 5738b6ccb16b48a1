package devnet.reading;

import static devnet.reading.Numbers.*;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToIntFunction;

/** Stage 3: join segments into lines, and lines into blocks, in reading order. It goes by their geometry alone. */
final class Layout {

  /** A segment on a page that has been turned until its writing is level. A row is a list of these. */
  private static final class Level {

    final Point start;
    final Point end;
    final Segment segment;

    Level(Segment segment, Point turn) {
      start = segment.middle.get(0).over(turn);
      end = last(segment.middle).over(turn);
      this.segment = segment;
    }
  }

  private final Settings.OfPages settings;

  Layout(Settings.OfPages settings) {
    this.settings = settings;
  }

  /** Writing that runs another way, such as a note in the margin, comes afterwards. */
  List<FoundLine> linesOf(List<Segment> all) {
    List<FoundLine> lines = new ArrayList<>();
    int block = 0;
    for (List<Segment> left = all; !left.isEmpty(); ) {
      List<Segment> segments = left;
      Point longest = best(segments, Segment::length).span();
      ToIntFunction<Segment> turns = each ->
        (int) (Math.round(each.span().over(longest).angle() / (Math.PI / 2)) + 4) % 4;
      List<Point> ways = map(Arrays.asList(0, 1, 2, 3), way ->
        weightedSum(segments, Segment::span, each -> turns.applyAsInt(each) == way ? 1 : 0)
      );
      int main = ways.indexOf(best(ways, Point::length));
      List<Segment> along = filter(segments, each -> turns.applyAsInt(each) == main);
      for (List<List<Level>> column : columnsOf(rowsOf(map(along, each -> new Level(each, ways.get(main).unit()))))) {
        for (List<List<Level>> paragraph : paragraphsOf(column)) {
          for (List<Level> row : paragraph) lines.add(new FoundLine(joined(row), block));
          block++;
        }
      }
      left = filter(segments, each -> turns.applyAsInt(each) != main);
    }
    return lines;
  }

  private static double heightOf(List<Level> row) {
    return most(row, each -> each.segment.textHeight);
  }

  private static double yOf(List<Level> row) {
    return sum(row, each -> each.start.y + each.end.y) / (2 * row.size());
  }

  /** From the top. Each segment continues the row that ends nearest to its level, if any is near enough. */
  private List<List<Level>> rowsOf(List<Level> segments) {
    List<List<Level>> rows = new ArrayList<>();
    for (Level each : sorted(segments, level -> level.start.x)) {
      List<Level> nearest = rows.isEmpty() ? null : best(rows, row -> -drop(last(row), each));
      if (nearest != null && drop(last(nearest), each) < settings.rowTolerance) nearest.add(each);
      else rows.add(listOf(each));
    }
    return sorted(rows, Layout::yOf);
  }

  /** The difference in level. It counts for less across a wide gap, over which a hand drifts. */
  private double drop(Level before, Level after) {
    Point step = after.start.minus(before.end).scaled(1 / heightOf(Arrays.asList(before, after)));
    return step.x > -1 ? Math.abs(step.y) / Math.sqrt(1 + step.x / settings.proseLength) : Double.POSITIVE_INFINITY;
  }

  /** Columns of prose come one after another. All else, such as a heading, a table or a form, goes row by row. */
  private List<List<List<Level>>> columnsOf(List<List<Level>> rows) {
    List<List<List<Level>>> columns = listOf(new ArrayList<>());
    for (int top = 0; top < rows.size(); ) {
      List<List<Level>> sides = new ArrayList<>();
      int count = firstColumns(rows.subList(top, rows.size()), sides);
      for (List<Level> side : sides) columns.addAll(columnsOf(rowsOf(side)));
      if (sides.isEmpty()) last(columns).add(rows.get(top));
      else columns.add(new ArrayList<>());
      top += count;
    }
    return filter(columns, column -> !column.isEmpty());
  }

  /** If columns of prose start at the first row: how many rows they take. What is on each side goes into {@code sides}. */
  private int firstColumns(List<List<Level>> rows, List<List<Level>> sides) {
    List<List<Level>> topRows = filter(rows, row -> yOf(row) - yOf(rows.get(0)) < settings.wordGap * heightOf(row));
    List<List<Level>> stacks = stacksOf(flatMap(topRows, row -> row));
    for (int n = 1; n < stacks.size(); n++) {
      double low = most(stacks.get(n - 1), each -> each.end.x);
      double high = least(stacks.get(n), each -> each.start.x);
      int count = 0;
      for (; count < rows.size(); count++) {
        // The gutter narrows from row to row, until one crosses it.
        double end = low;
        double start = high;
        for (Level each : rows.get(count)) {
          if (each.start.x < low) end = Math.max(end, each.end.x);
          else start = Math.min(start, each.start.x);
        }
        if (end >= start) break;
        low = end;
        high = start;
      }
      // Spaces between words line up by chance, but not for many rows. So the narrower, the longer it must be.
      if (count * (high - low) < 2 * settings.wordGap * heightOf(stacks.get(n - 1))) continue;
      double gutter = high;
      List<Level> segments = flatMap(rows.subList(0, count), row -> row);
      List<Level> left = filter(segments, each -> each.start.x < gutter);
      List<Level> right = filter(segments, each -> each.start.x >= gutter);
      if (!left.isEmpty() && !right.isEmpty() && isProse(last(stacksOf(left))) && isProse(stacksOf(right).get(0))) {
        sides.add(left);
        sides.add(right);
        return count;
      }
    }
    return 1;
  }

  /** From the left, parted wherever an upright gap runs between them all. */
  private static List<List<Level>> stacksOf(List<Level> segments) {
    List<List<Level>> stacks = new ArrayList<>();
    double right = Double.NEGATIVE_INFINITY;
    for (Level each : sorted(segments, level -> level.start.x)) {
      if (each.start.x > right) stacks.add(new ArrayList<>());
      last(stacks).add(each);
      right = Math.max(right, each.end.x);
    }
    return stacks;
  }

  /** Long lines that fill their column, and stand closer together than the rows of a form. */
  private boolean isProse(List<Level> segments) {
    List<List<Level>> rows = rowsOf(segments);
    double length = median(map(rows, row -> sum(row, each -> each.segment.length())));
    double height = median(map(rows, Layout::heightOf));
    double width = most(segments, each -> each.end.x) - least(segments, each -> each.start.x);
    List<Double> spacings = new ArrayList<>();
    for (int n = 1; n < rows.size(); n++) spacings.add(yOf(rows.get(n)) - yOf(rows.get(n - 1)));
    boolean isLong = length > Math.max(settings.proseLength * height, settings.proseFill * width);
    return isLong && median(spacings) < settings.proseSpacing * height;
  }

  private List<List<List<Level>>> paragraphsOf(List<List<Level>> rows) {
    List<Double> spacings = new ArrayList<>();
    for (int n = 1; n < rows.size(); n++) {
      spacings.add((yOf(rows.get(n)) - yOf(rows.get(n - 1))) / most(rows.subList(n - 1, n + 1), Layout::heightOf));
    }
    double widest = settings.blockGap * Math.min(median(spacings), settings.proseSpacing);
    List<List<List<Level>>> blocks = listOf(listOf(rows.get(0)));
    for (int n = 1; n < rows.size(); n++) {
      double growth = heightOf(rows.get(n)) / heightOf(rows.get(n - 1));
      if (spacings.get(n - 1) > widest || Math.max(growth, 1 / growth) > settings.blockGap) blocks.add(
        new ArrayList<>()
      );
      last(blocks).add(rows.get(n));
    }
    return blocks;
  }

  private List<Segment> joined(List<Level> row) {
    List<Segment> segments = listOf(row.get(0).segment);
    for (int n = 1; n < row.size(); n++) {
      Segment earlier = last(segments);
      Segment added = row.get(n).segment;
      if (
        row.get(n).start.x - row.get(n - 1).end.x > settings.wordGap * Math.min(earlier.textHeight, added.textHeight)
      ) {
        segments.add(added);
        continue;
      }
      List<Point> middle = new ArrayList<>(earlier.middle);
      middle.addAll(filter(added.middle, point -> point.minus(last(earlier.middle)).over(earlier.span()).x > 0));
      double share = added.length() / (earlier.length() + added.length());
      double textHeight = earlier.textHeight + share * (added.textHeight - earlier.textHeight);
      segments.set(segments.size() - 1, new Segment(middle, textHeight, Math.max(earlier.certainty, added.certainty)));
    }
    return segments;
  }
}
