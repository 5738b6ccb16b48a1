package devnet.reading;

import static devnet.reading.Numbers.*;

import devnet.reading.Detection.LinePoint;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;

/** Stage 2: follow the detector's points from one to the next, to get segments with their own size and angle. */
final class Tracing {

  private static final class Node {

    final List<LinePoint> members;
    final Point place;
    final double textHeight;
    final double certainty;
    Point heading;

    Node(List<LinePoint> members, Point earlierHeading) {
      for (LinePoint each : members) each.isTaken = true;
      double total = sum(members, Tracing::weight);
      Point axis = weightedSum(members, each -> each.axis, Tracing::weight).halfTurn();
      this.members = members;
      place = weightedSum(members, each -> each.place, each -> weight(each) / total);
      textHeight = sum(members, each -> (each.textHeight * weight(each)) / total);
      certainty = most(members, each -> each.certainty);
      heading = earlierHeading.plus(axis, axis.over(earlierHeading).x > 0 ? 1 : -1).unit();
    }

    Point end(Point outwards) {
      return place.plus(outwards, most(members, each -> each.place.minus(place).over(outwards).x) + 0.1 * textHeight);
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
    double total = Math.max(sum(found, each -> weight(each) * weight(each)), 1e-9);
    ToDoubleFunction<LinePoint> share = each -> (weight(each) * weight(each)) / total;
    double pull = settings.pagePull;
    Point axis = weightedSum(found, each -> each.axis, share);
    Point direction = weightedSum(found, each -> each.direction, share)
      .plus(Point.RIGHT, pull)
      .unit();
    // A note may stand at any angle to its page, but is hardly ever upside down on it.
    List<LinePoint> points = map(sorted(found, each -> each.place.y), each ->
      new LinePoint(
        each.place,
        each.textHeight,
        each.axis.plus(axis, pull),
        each.direction.plus(direction, 1 - pull),
        each.certainty
      )
    );
    Tracing tracing = new Tracing(points, settings);
    List<Segment> segments = new ArrayList<>();
    for (LinePoint seed : sorted(points, each -> -each.certainty))
      if (!seed.isTaken) segments.add(tracing.segmentFrom(seed));
    return tracing.withoutRivals(sorted(segments, each -> -each.textHeight));
  }

  /** Where smaller segments run through a larger, either it is right or they are: whichever has more evidence. */
  private List<Segment> withoutRivals(List<Segment> largestFirst) {
    Set<Segment> dropped = new HashSet<>();
    ToDoubleFunction<Segment> evidence = each ->
      (each.length() * Math.pow(each.certainty, 8)) / Math.pow(each.textHeight, 0.3);
    for (int n = 0; n < largestFirst.size(); n++) {
      Segment segment = largestFirst.get(n);
      if (dropped.contains(segment)) continue;
      List<Segment> smaller = filter(largestFirst.subList(n + 1, largestFirst.size()), each -> !dropped.contains(each));
      List<Segment> rivals = filter(smaller, rivalTest(segment));
      dropped.addAll(evidence.applyAsDouble(segment) > sum(rivals, evidence) ? rivals : listOf(segment));
    }
    return filter(largestFirst, each -> !dropped.contains(each));
  }

  /** Whether a smaller segment runs through this one, or is short and lies where its signs do. */
  private Predicate<Segment> rivalTest(Segment segment) {
    double side = settings.sideReach;
    double height = segment.textHeight;
    double overhang = side * (1 - Math.min(segment.length() / height, 4) / 2);
    Point forward = segment.span().unit();
    List<Point> level = map(segment.middle, point -> point.over(forward));
    return other -> {
      for (int n = 0; n < 2 * other.middle.size() - 1; n++) {
        // Each of its points, and those halfway between.
        Point place = other.middle
          .get(n / 2)
          .plus(other.middle.get((n + 1) / 2), 1)
          .scaled(0.5)
          .over(forward);
        double beyond = Math.max(level.get(0).x - place.x, place.x - last(level).x) / height;
        if (beyond >= side) continue;
        double aside = Math.abs(place.y - levelAt(level, place.x)) / height;
        Point way = other.span().over(forward);
        // The next part of a long line may overlap its end. One that crosses it may not.
        boolean isThrough = beyond < overhang || Math.abs(way.y) > Math.abs(way.x);
        if (aside < side ? isThrough : aside < 2.4 * side && other.length() < settings.stepReach * height) return true;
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
    double textHeight = sum(members, each -> each.textHeight * weight(each)) / sum(members, Tracing::weight);
    List<Point> places = map(nodes, node -> node.place);
    for (int round = 0; round < 3; round++) {
      // A line bends slowly, and the rise and fall of its words does not count.
      List<Point> before = new ArrayList<>(places);
      for (int n = 1; n < places.size() - 1; n++) {
        places.set(
          n,
          before
            .get(n - 1)
            .plus(before.get(n), 1)
            .plus(before.get(n + 1), 1)
            .scaled(1.0 / 3)
        );
      }
    }
    Point forward = last(places)
      .minus(places.get(0))
      .plus(start.heading, 2 * textHeight)
      .unit();
    List<Point> middle = listOf(nodes.get(0).end(forward.scaled(-1)));
    middle.addAll(places.subList(1, Math.max(1, places.size() - 1)));
    middle.add(last(nodes).end(forward));
    if (weightedSum(members, each -> each.direction, Tracing::weight).over(forward).x < 0) Collections.reverse(middle);
    return new Segment(middle, textHeight, sum(nodes, node -> node.certainty) / nodes.size());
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
    int low = bisect(points, each -> each.place.y < node.place.y - reach);
    int high = bisect(points, each -> each.place.y < node.place.y + reach);
    return filter(points.subList(low, high), each -> {
      if (each.isTaken || Math.abs(each.place.x - node.place.x) >= reach) return false;
      Point offset = each.place.minus(node.place).over(step);
      double size = each.textHeight / node.textHeight;
      boolean isAlike = Math.max(size, 1 / size) < settings.blockGap && each.axis.over(axis).x > 0;
      return isAlike && offset.x > first && offset.x <= end && Math.abs(offset.y) < settings.sideReach;
    });
  }
}
