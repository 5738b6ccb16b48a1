package devnet.reading;

import static devnet.reading.Numbers.*;

import devnet.reading.Detection.LinePoint;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;

/** Stage 2: follow the detector's points from one to the next, to get segments with their own size and angle. */
final class Tracing {

  private static final int SMOOTHING_ROUNDS = 3;

  private static final class Node {

    final List<LinePoint> members;
    final Point place;
    final double textHeight;
    final double certainty;
    Point heading;

    Node(List<LinePoint> members, Point earlierHeading) {
      for (LinePoint point : members) point.isTaken = true;
      double total = sum(members, Tracing::weight);
      Point axis = weightedSum(members, point -> point.axis, Tracing::weight).halfTurn();
      this.members = members;
      place = weightedSum(members, point -> point.place, point -> weight(point) / total);
      textHeight = sum(members, point -> (point.textHeight * weight(point)) / total);
      certainty = most(members, point -> point.certainty);
      heading = earlierHeading.plus(axis, axis.over(earlierHeading).x > 0 ? 1 : -1).unit();
    }

    Point end(Point outwards) {
      return place.plus(outwards, most(members, point -> point.place.minus(place).over(outwards).x) + 0.1 * textHeight);
    }
  }

  private final List<LinePoint> points; // From the top.
  private final Settings.OfPages settings;

  private Tracing(List<LinePoint> points, Settings.OfPages settings) {
    this.points = points;
    this.settings = settings;
  }

  private static double weight(LinePoint point) {
    return point.certainty * point.certainty;
  }

  /** The surest point starts a segment, which takes all the points on it. Then the surest that is left, and so on. */
  static List<Segment> trace(List<LinePoint> found, Settings.OfPages settings) {
    double total = Math.max(sum(found, point -> weight(point) * weight(point)), 1e-9);
    ToDoubleFunction<LinePoint> share = point -> (weight(point) * weight(point)) / total;
    double pull = settings.pagePull;
    Point axis = weightedSum(found, point -> point.axis, share);
    Point direction = weightedSum(found, point -> point.direction, share)
      .plus(Point.RIGHT, Math.min(pull, settings.uprightVotes / total))
      .unit();
    // A note may stand at any angle to its page, but is hardly ever upside down on it.
    List<LinePoint> points = map(sorted(found, point -> point.place.y), point ->
      new LinePoint(
        point.place,
        point.textHeight,
        point.axis.plus(axis, pull),
        point.direction.plus(direction, 1 - pull),
        point.certainty
      )
    );
    Tracing tracing = new Tracing(points, settings);
    List<Segment> segments = new ArrayList<>();
    for (LinePoint seed : sorted(points, point -> -point.certainty))
      if (!seed.isTaken) segments.add(tracing.segmentFrom(seed));
    List<Segment> kept = tracing.withoutRivals(sorted(segments, segment -> -segment.textHeight));
    return map(kept, segment -> tracing.turnedToItsLine(segment, kept));
  }

  private static boolean crosses(Segment segment, Point forward) {
    Point way = segment.span().over(forward);
    return Math.abs(way.y) > Math.abs(way.x);
  }

  /** A word that is as high as it is long shows no direction. Where a line points at it, it has that line's. */
  private Segment turnedToItsLine(Segment word, List<Segment> segments) {
    Point centre = word.middle.get(0).plus(last(word.middle), 1).scaled(0.5);
    for (Segment line : segments) {
      double height = line.textHeight;
      double longestWord = settings.wordGap * height;
      if (word.length() >= longestWord || line.length() <= longestWord) continue;
      Point forward = line.span().unit();
      Point fromTheStart = centre.minus(line.middle.get(0));
      Point fromTheEnd = centre.minus(last(line.middle));
      Point offset = (fromTheStart.length() < fromTheEnd.length() ? fromTheStart : fromTheEnd).over(forward);
      boolean isAhead = Math.abs(offset.x) < longestWord && Math.abs(offset.y) < settings.rowTolerance * height;
      if (isAhead && crosses(word, forward)) {
        List<Point> middle = Arrays.asList(centre.plus(forward, -height / 2), centre.plus(forward, height / 2));
        return new Segment(middle, height, word.certainty);
      }
    }
    return word;
  }

  /** Where smaller segments run through a larger, either it is right or they are: whichever has more evidence. */
  private List<Segment> withoutRivals(List<Segment> largestFirst) {
    Set<Segment> dropped = new HashSet<>();
    for (int number = 0; number < largestFirst.size(); number++) {
      Segment segment = largestFirst.get(number);
      if (dropped.contains(segment)) continue;
      List<Segment> smaller = filter(
        largestFirst.subList(number + 1, largestFirst.size()),
        other -> !dropped.contains(other)
      );
      List<Segment> rivals = filter(smaller, rivalTest(segment));
      dropped.addAll(evidenceOf(segment) > sum(rivals, Tracing::evidenceOf) ? rivals : listOf(segment));
    }
    return filter(largestFirst, other -> !dropped.contains(other));
  }

  private static double evidenceOf(Segment segment) {
    return (segment.length() * Math.pow(segment.certainty, 8)) / Math.pow(segment.textHeight, 0.3);
  }

  /** Its points, and those halfway between. */
  private static List<Point> probesOf(Segment segment) {
    List<Point> probes = new ArrayList<>(segment.middle);
    for (int next = 1; next < segment.middle.size(); next++) {
      probes.add(
        segment.middle
          .get(next - 1)
          .plus(segment.middle.get(next), 1)
          .scaled(0.5)
      );
    }
    return probes;
  }

  /** Whether a smaller segment runs through this one, or is short and lies where its signs do. */
  private Predicate<Segment> rivalTest(Segment segment) {
    double side = settings.sideReach;
    double height = segment.textHeight;
    double overhang = side * (1 - Math.min(segment.length() / height, 4) / 2);
    Point forward = segment.span().unit();
    List<Point> level = map(segment.middle, point -> point.over(forward));
    return other -> {
      for (Point probe : probesOf(other)) {
        Point place = probe.over(forward);
        double beyond = Math.max(level.get(0).x - place.x, place.x - last(level).x) / height;
        if (beyond >= side) continue;
        double aside = Math.abs(place.y - levelAt(level, place.x)) / height;
        double length = other.length() / height;
        // The next part of a long line may overlap its end. One that crosses it may not.
        boolean isThrough = beyond < overhang || crosses(other, forward);
        boolean isAlongside = crosses(other, forward) || beyond + length / 2 < side;
        boolean isASign = aside < 2.4 * side && length < settings.stepReach && isAlongside;
        if (aside < side ? isThrough : isASign) return true;
      }
      return false;
    };
  }

  private Segment segmentFrom(LinePoint seed) {
    Node first = new Node(listOf(seed), seed.axis.halfTurn());
    List<LinePoint> around = listOf(seed);
    around.addAll(near(first, first.heading, -0.5, 0.5));
    Node start = new Node(around, first.heading);
    List<Node> nodes = follow(start, start.heading.scaled(-1));
    Collections.reverse(nodes);
    nodes.add(start);
    nodes.addAll(follow(start, start.heading));
    List<LinePoint> members = flatMap(nodes, node -> node.members);
    double textHeight = sum(members, point -> point.textHeight * weight(point)) / sum(members, Tracing::weight);
    List<Point> places = smoothed(map(nodes, node -> node.place));
    Point travelled = last(places).minus(places.get(0));
    Point forward = travelled.plus(start.heading, 2 * textHeight).unit();
    List<Point> middle = listOf(nodes.get(0).end(forward.scaled(-1)));
    middle.addAll(places.subList(1, Math.max(1, places.size() - 1)));
    middle.add(last(nodes).end(forward));
    if (weightedSum(members, point -> point.direction, Tracing::weight).over(forward).x < 0) Collections.reverse(
      middle
    );
    return new Segment(middle, textHeight, sum(nodes, node -> node.certainty) / nodes.size());
  }

  /** A line bends slowly, and the rise and fall of its words does not count. */
  private static List<Point> smoothed(List<Point> places) {
    for (int round = 0; round < SMOOTHING_ROUNDS; round++) {
      List<Point> before = new ArrayList<>(places);
      for (int index = 1; index < places.size() - 1; index++) {
        Point total = before
          .get(index - 1)
          .plus(before.get(index), 1)
          .plus(before.get(index + 1), 1);
        places.set(index, total.scaled(1.0 / 3));
      }
    }
    return places;
  }

  private List<Node> follow(Node start, Point firstHeading) {
    List<Node> nodes = new ArrayList<>();
    Node node = start;
    for (Point heading = firstHeading; ; heading = node.heading) {
      List<LinePoint> members = near(node, heading, 0, settings.stepReach);
      if (members.isEmpty()) return nodes;
      Node following = new Node(members, heading);
      // A wide space, or a gutter. Layout sees the whole page, and decides.
      if (following.certainty < settings.lineCertainty * start.certainty) return nodes;
      following.heading = following.heading
        .scaled(3)
        .plus(following.place.minus(node.place), 1 / node.textHeight)
        .unit();
      nodes.add(following);
      node = following;
    }
  }

  /** The free points from {@code first} to {@code end} text heights ahead of the node. */
  private List<LinePoint> near(Node node, Point heading, double first, double end) {
    double reach = (end + 1) * node.textHeight;
    Point step = heading.scaled(node.textHeight);
    Point axis = heading.times(heading);
    int low = bisect(points, point -> point.place.y < node.place.y - reach);
    int high = bisect(points, point -> point.place.y < node.place.y + reach);
    return filter(points.subList(low, high), point -> {
      if (point.isTaken || Math.abs(point.place.x - node.place.x) >= reach) return false;
      Point offset = point.place.minus(node.place).over(step);
      double size = point.textHeight / node.textHeight;
      boolean isAlike = Math.max(size, 1 / size) < settings.blockGap && point.axis.over(axis).x > 0;
      return isAlike && offset.x > first && offset.x <= end && Math.abs(offset.y) < settings.sideReach;
    });
  }
}
