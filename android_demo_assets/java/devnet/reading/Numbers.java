package devnet.reading;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;

/** What Python has built in: sums and choices over lists. */
final class Numbers {

  private Numbers() {}

  static <T> T last(List<T> items) {
    return items.get(items.size() - 1);
  }

  static <T> List<T> listOf(T item) {
    List<T> list = new ArrayList<>();
    list.add(item);
    return list;
  }

  static <T> List<T> first(List<T> items, int count) {
    return new ArrayList<>(items.subList(0, Math.min(count, items.size())));
  }

  static <T, R> List<R> map(Collection<T> items, Function<T, R> change) {
    List<R> changed = new ArrayList<>(items.size());
    for (T item : items) changed.add(change.apply(item));
    return changed;
  }

  static <T, R> List<R> flatMap(List<T> items, Function<T, List<R>> parts) {
    List<R> all = new ArrayList<>();
    for (T item : items) all.addAll(parts.apply(item));
    return all;
  }

  static <T> List<T> filter(List<T> items, Predicate<T> isKept) {
    List<T> kept = new ArrayList<>();
    for (T item : items) if (isKept.test(item)) kept.add(item);
    return kept;
  }

  static <T> double sum(List<T> items, ToDoubleFunction<T> value) {
    double total = 0;
    for (T item : items) total += value.applyAsDouble(item);
    return total;
  }

  static <T> Point weightedSum(List<T> items, Function<T, Point> point, ToDoubleFunction<T> weight) {
    Point total = Point.ZERO;
    for (T item : items) total = total.plus(point.apply(item), weight.applyAsDouble(item));
    return total;
  }

  static <T> double most(List<T> items, ToDoubleFunction<T> value) {
    double top = Double.NEGATIVE_INFINITY;
    for (T item : items) top = Math.max(top, value.applyAsDouble(item));
    return top;
  }

  static <T> double least(List<T> items, ToDoubleFunction<T> value) {
    return -most(items, item -> -value.applyAsDouble(item));
  }

  /** The first of those with the highest value. */
  static <T> T best(List<T> items, ToDoubleFunction<T> value) {
    return items.get(lowestAt(0, items.size(), n -> -value.applyAsDouble(items.get(n))));
  }

  /** The place at which the value is first lowest. */
  static int lowestAt(int first, int end, IntToDoubleFunction value) {
    int found = first;
    double lowest = Double.POSITIVE_INFINITY;
    for (int place = first; place < end; place++) {
      double here = value.applyAsDouble(place);
      if (here < lowest) {
        found = place;
        lowest = here;
      }
    }
    return found;
  }

  static <T> List<T> sorted(Collection<T> items, ToDoubleFunction<T> key) {
    List<T> ranked = new ArrayList<>(items);
    ranked.sort((a, b) -> Double.compare(key.applyAsDouble(a), key.applyAsDouble(b)));
    return ranked;
  }

  /** Runs of neighbours that have the same key. */
  static <T> List<List<T>> runsOf(List<T> items, Function<T, Object> key) {
    List<List<T>> runs = new ArrayList<>();
    for (T item : items) {
      if (runs.isEmpty() || !key.apply(last(runs).get(0)).equals(key.apply(item))) runs.add(new ArrayList<>());
      last(runs).add(item);
    }
    return runs;
  }

  static double median(List<Double> values, double ofNone) {
    if (values.isEmpty()) return ofNone;
    Double[] ranked = values.toArray(new Double[0]);
    Arrays.sort(ranked);
    return (ranked[(ranked.length - 1) / 2] + ranked[ranked.length / 2]) / 2;
  }

  /** How many items come before the first for which the test fails. */
  static <T> int bisect(List<T> items, Predicate<T> isBefore) {
    int low = 0;
    for (int high = items.size(); low < high; ) {
      int middle = (low + high) >>> 1;
      if (isBefore.test(items.get(middle))) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** The y of a polyline that runs from left to right. It is level beyond its ends. */
  static double levelAt(List<Point> points, double x) {
    int after = bisect(points, point -> point.x <= x);
    Point left = points.get(Math.max(after - 1, 0));
    Point right = points.get(Math.min(after, points.size() - 1));
    return left == right ? left.y : left.y + ((right.y - left.y) * (x - left.x)) / (right.x - left.x);
  }

  static double clamp(double value, double low, double high) {
    return Math.min(Math.max(value, low), high);
  }

  static int clamp(int value, int low, int high) {
    return Math.min(Math.max(value, low), high);
  }

  /** To four decimals, as a result has its confidences. */
  static double rounded(double value) {
    return Math.round(value * 1e4) / 1e4;
  }
}
