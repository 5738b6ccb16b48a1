package devnet.reading;

import static devnet.reading.Numbers.clamp;
import static devnet.reading.Numbers.last;

import java.util.Arrays;
import java.util.List;

/** The reader's few picture operations. */
final class Pixels {

  private static final int SMALLEST_LEVEL = 20; // Pixels. A level with a shorter side is not halved again.
  private static final int ENOUGH_FOR_THE_PAPER = 1 << 18;

  private Pixels() {}

  /** The lowest value that so many of the counted ones reach up to. */
  static int valueAtRank(int[] counts, double rank) {
    int value = 0;
    for (long seen = counts[0]; seen < rank; seen += counts[value]) value++;
    return value;
  }

  /** The median of every other row and column. */
  static int paperGrey(Grey grey) {
    int[] counts = new int[256];
    for (int y = 0; y < grey.height; y += 2) {
      for (int x = 0; x < grey.width; x += 2) counts[grey.at(x, y)]++;
    }
    return valueAtRank(counts, (Math.ceil(grey.width / 2.0) * Math.ceil(grey.height / 2.0)) / 2);
  }

  private static Grey halved(Grey grey) {
    Grey half = new Grey(grey.width / 2, grey.height / 2);
    for (int y = 0; y < half.height; y++) {
      for (int x = 0; x < half.width; x++) {
        int upper = grey.at(2 * x, 2 * y) + grey.at(2 * x + 1, 2 * y);
        int lower = grey.at(2 * x, 2 * y + 1) + grey.at(2 * x + 1, 2 * y + 1);
        half.set(x, y, (upper + lower + 2) >> 2);
      }
    }
    return half;
  }

  static Grey filled(int width, int height, int fill) {
    Grey grey = new Grey(width, height);
    Arrays.fill(grey.data, (byte) fill);
    return grey;
  }

  /** Copies as much of the source as lands on the target, and gives the target. */
  static Grey paste(Grey source, Grey target, int left, int top) {
    int start = Math.max(-left, 0);
    int length = Math.min(source.width, target.width - left) - start;
    for (int y = Math.max(-top, 0); y < Math.min(source.height, target.height - top); y++) {
      int place = (y + top) * target.width + start + left;
      System.arraycopy(source.data, y * source.width + start, target.data, place, length);
    }
    return target;
  }

  static Grey columnsOf(Grey grey, int left, int right) {
    return paste(grey, new Grey(right - left, grey.height), -left, 0);
  }

  /** Bilinear. A pixel's centre is at a half. */
  static int sampled(Grey grey, double placeX, double placeY, int fill) {
    if (placeX < 0 || placeX > grey.width || placeY < 0 || placeY > grey.height) return fill;
    double x = clamp(placeX - 0.5, 0, grey.width - 1);
    double y = clamp(placeY - 0.5, 0, grey.height - 1);
    int left = (int) x;
    int top = (int) y;
    int right = Math.min(left + 1, grey.width - 1);
    int bottom = Math.min(top + 1, grey.height - 1);
    double across = x - left;
    double upper = grey.at(left, top) * (1 - across) + grey.at(right, top) * across;
    double lower = grey.at(left, bottom) * (1 - across) + grey.at(right, bottom) * across;
    return (int) (upper + (y - top) * (lower - upper) + 0.5);
  }

  /** A picture and its halves, down to one in which a letter that fills the picture is small. */
  static final class Pyramid {

    final int width;
    final int height;
    final List<Grey> levels;
    final int paper;

    Pyramid(Grey grey) {
      width = grey.width;
      height = grey.height;
      levels = Numbers.listOf(grey);
      while (Math.min(last(levels).width, last(levels).height) >= SMALLEST_LEVEL) levels.add(halved(last(levels)));
      List<Grey> small = Numbers.filter(levels, level -> level.data.length < ENOUGH_FOR_THE_PAPER);
      paper = paperGrey(small.isEmpty() ? last(levels) : small.get(0));
    }

    /** The level whose pixels are nearest in size to this spacing of points. */
    int levelFor(double spacing) {
      return clamp(Math.getExponent((spacing * 4) / 3), 0, levels.size() - 1);
    }
  }
}
