package devnet.reading;

import static devnet.reading.Numbers.*;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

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

  private static final class Gutter {

    double left;
    double right;
    int rows; // How many it runs down.

    /** It narrows from row to row, until one crosses it. */
    Gutter(List<Level> leftStack, List<Level> rightStack, List<List<Level>> allRows) {
      left = rightOf(leftStack);
      right = leftOf(rightStack);
      for (List<Level> row : allRows) {
        double newLeft = Math.max(left, rightOf(filter(row, part -> part.start.x < left)));
        double newRight = Math.min(right, leftOf(filter(row, part -> part.start.x >= left)));
        if (newLeft >= newRight) break;
        left = newLeft;
        right = newRight;
        rows++;
      }
    }

    List<Level> side(List<List<Level>> allRows, boolean isRight) {
      return filter(flatMap(allRows.subList(0, rows), row -> row), part -> isRight == part.start.x >= right);
    }
  }

  private final Settings.OfPages settings;

  Layout(Settings.OfPages settings) {
    this.settings = settings;
  }

  /** Writing that runs another way, such as a note in the margin, comes afterwards. */
  List<FoundLine> linesOf(List<Segment> segments) {
    List<FoundLine> lines = new ArrayList<>();
    List<Segment> remaining = new ArrayList<>(segments);
    while (!remaining.isEmpty()) {
      List<Level> level = levelledMainWay(remaining);
      for (List<List<Level>> column : columnsOf(rowsOf(level))) {
        lines.addAll(linesOfColumn(column, lines.isEmpty() ? 0 : last(lines).block + 1));
      }
      remaining.removeAll(map(level, part -> part.segment));
    }
    return lines;
  }

  /** Those that run the way that most writing does, of four ways. */
  private static List<Level> levelledMainWay(List<Segment> segments) {
    Point longest = best(segments, Segment::length).span();
    List<List<Segment>> ways = map(Arrays.asList(0, 1, 2, 3), quarter ->
      filter(segments, segment -> quarterOf(segment.span().over(longest)) == quarter)
    );
    List<Segment> main = best(ways, way -> spanOf(way).length());
    Point turn = spanOf(main).unit();
    return map(main, segment -> new Level(segment, turn));
  }

  private static int quarterOf(Point direction) {
    return (int) (Math.round(direction.angle() / (Math.PI / 2)) + 4) % 4;
  }

  private static Point spanOf(List<Segment> segments) {
    return weightedSum(segments, Segment::span, segment -> 1);
  }

  private static double heightOf(List<Level> row) {
    return most(row, part -> part.segment.textHeight);
  }

  private static double yOf(List<Level> row) {
    return sum(row, part -> part.start.y + part.end.y) / (2 * row.size());
  }

  private static double leftOf(List<Level> parts) {
    return least(parts, part -> part.start.x);
  }

  private static double rightOf(List<Level> parts) {
    return most(parts, part -> part.end.x);
  }

  private static List<Double> spacingsOf(List<List<Level>> rows) {
    List<Double> spacings = new ArrayList<>();
    for (int lower = 1; lower < rows.size(); lower++) spacings.add(yOf(rows.get(lower)) - yOf(rows.get(lower - 1)));
    return spacings;
  }

  /** From the top. Each part continues the row that ends nearest to its level, if any is near enough. */
  private List<List<Level>> rowsOf(List<Level> parts) {
    List<List<Level>> rows = new ArrayList<>();
    for (Level part : sorted(parts, level -> level.start.x)) {
      List<Level> nearest = rows.isEmpty() ? null : best(rows, row -> -drop(last(row), part));
      if (nearest != null && drop(last(nearest), part) < settings.rowTolerance) nearest.add(part);
      else rows.add(listOf(part));
    }
    return sorted(rows, Layout::yOf);
  }

  /** The difference in level. It counts for less across a wide gap, over which a hand drifts. */
  private double drop(Level before, Level after) {
    Point step = after.start.minus(before.end).scaled(1 / heightOf(Arrays.asList(before, after)));
    return step.x > -1 ? Math.abs(step.y) / Math.sqrt(1 + step.x / settings.proseLength) : Double.POSITIVE_INFINITY;
  }

  /** Columns of prose come one after another. All else, such as a heading, a table or a form, goes row by row. */
  private List<List<List<Level>>> columnsOf(List<List<Level>> allRows) {
    List<List<List<Level>>> columns = listOf(new ArrayList<>());
    List<List<Level>> rows = allRows;
    while (!rows.isEmpty()) {
      Gutter gutter = firstGutter(rows);
      if (gutter == null) {
        last(columns).add(rows.get(0));
      } else {
        columns.addAll(columnsOf(rowsOf(gutter.side(rows, false))));
        columns.addAll(columnsOf(rowsOf(gutter.side(rows, true))));
        columns.add(new ArrayList<>());
      }
      rows = rows.subList(gutter == null ? 1 : gutter.rows, rows.size());
    }
    return filter(columns, column -> !column.isEmpty());
  }

  /** Between two columns of prose that start at the first row. Null if there are none. */
  private Gutter firstGutter(List<List<Level>> rows) {
    List<List<Level>> topRows = filter(rows, row -> yOf(row) - yOf(rows.get(0)) < settings.wordGap * heightOf(row));
    List<List<Level>> stacks = stacksOf(flatMap(topRows, row -> row));
    for (int next = 1; next < stacks.size(); next++) {
      List<Level> leftStack = stacks.get(next - 1);
      Gutter gutter = new Gutter(leftStack, stacks.get(next), rows);
      // Spaces between words line up by chance, but not for many rows. So the narrower, the longer it must be.
      if (gutter.rows * (gutter.right - gutter.left) < 2 * settings.wordGap * heightOf(leftStack)) continue;
      List<Level> left = gutter.side(rows, false);
      List<Level> right = gutter.side(rows, true);
      if (left.isEmpty() || right.isEmpty()) continue;
      if (isProse(last(stacksOf(left))) && isProse(stacksOf(right).get(0))) return gutter;
    }
    return null;
  }

  /** From the left, parted wherever an upright gap runs between them all. */
  private static List<List<Level>> stacksOf(List<Level> parts) {
    List<List<Level>> stacks = new ArrayList<>();
    double right = Double.NEGATIVE_INFINITY;
    for (Level part : sorted(parts, level -> level.start.x)) {
      if (part.start.x > right) stacks.add(new ArrayList<>());
      last(stacks).add(part);
      right = Math.max(right, part.end.x);
    }
    return stacks;
  }

  /** Long lines that fill their column, and stand closer together than the rows of a form. */
  private boolean isProse(List<Level> parts) {
    List<List<Level>> rows = rowsOf(parts);
    double length = median(map(rows, row -> sum(row, part -> part.segment.length())), 0);
    double height = median(map(rows, Layout::heightOf), 0);
    double width = rightOf(parts) - leftOf(parts);
    boolean isLong = length > Math.max(settings.proseLength * height, settings.proseFill * width);
    return isLong && median(spacingsOf(rows), Double.POSITIVE_INFINITY) < settings.proseSpacing * height;
  }

  /** Words that are written in above a line are segments of that line. */
  private List<FoundLine> linesOfColumn(List<List<Level>> column, int firstBlock) {
    List<List<Level>> rows = new ArrayList<>();
    List<List<Segment>> inserted = listOf(new ArrayList<>());
    for (int number = 0; number < column.size(); number++) {
      List<Level> row = column.get(number);
      if (number + 1 < column.size() && isInserted(row, column.get(number + 1), column)) {
        last(inserted).addAll(joined(row));
      } else {
        rows.add(row);
        inserted.add(new ArrayList<>());
      }
    }
    int[] paragraphs = paragraphsOf(rows);
    List<FoundLine> lines = new ArrayList<>();
    for (int number = 0; number < rows.size(); number++) {
      List<Segment> segments = joined(rows.get(number));
      segments.addAll(inserted.get(number));
      lines.add(new FoundLine(segments, firstBlock + paragraphs[number]));
    }
    return lines;
  }

  /** Short, within the ends of the line below, and nearer to it than lines are to each other. */
  private boolean isInserted(List<Level> row, List<Level> below, List<List<Level>> column) {
    double height = heightOf(below);
    double longest = Math.min(settings.proseLength * height, (rightOf(below) - leftOf(below)) / 2);
    boolean isWithin = leftOf(row) > leftOf(below) + height && rightOf(row) < rightOf(below) + height;
    if (rightOf(row) - leftOf(row) >= longest || !isWithin) return false;
    double usualSpacing = median(spacingsOf(filter(column, other -> other != row)), settings.wordGap * height);
    return yOf(below) - yOf(row) < Math.min(usualSpacing / settings.blockGap, settings.wordGap * height);
  }

  /** For each row, the number of its paragraph. */
  private int[] paragraphsOf(List<List<Level>> rows) {
    List<Double> spacings = spacingsOf(rows);
    for (int upper = 0; upper < spacings.size(); upper++) {
      spacings.set(upper, spacings.get(upper) / most(rows.subList(upper, upper + 2), Layout::heightOf));
    }
    double widest = settings.blockGap * Math.min(median(spacings, 0), settings.proseSpacing);
    int[] paragraphs = new int[rows.size()];
    for (int lower = 1; lower < rows.size(); lower++) {
      double growth = heightOf(rows.get(lower)) / heightOf(rows.get(lower - 1));
      boolean isApart = spacings.get(lower - 1) > widest || Math.max(growth, 1 / growth) > settings.blockGap;
      paragraphs[lower] = paragraphs[lower - 1] + (isApart ? 1 : 0);
    }
    return paragraphs;
  }

  private List<Segment> joined(List<Level> row) {
    List<Segment> segments = listOf(row.get(0).segment);
    for (int place = 1; place < row.size(); place++) {
      Level part = row.get(place);
      double widestGap = settings.wordGap * Math.min(last(segments).textHeight, part.segment.textHeight);
      if (part.start.x - row.get(place - 1).end.x > widestGap) segments.add(part.segment);
      else segments.set(segments.size() - 1, continued(last(segments), part.segment));
    }
    return segments;
  }

  private static Segment continued(Segment first, Segment added) {
    List<Point> middle = new ArrayList<>(first.middle);
    middle.addAll(filter(added.middle, point -> point.minus(last(first.middle)).over(first.span()).x > 0));
    double addedShare = added.length() / (first.length() + added.length());
    double textHeight = first.textHeight + addedShare * (added.textHeight - first.textHeight);
    return new Segment(middle, textHeight, Math.max(first.certainty, added.certainty));
  }
}
