package devnet.reading;

import static devnet.reading.Numbers.clamp;
import static devnet.reading.Numbers.last;

import java.util.Arrays;
import java.util.List;

/** The reader's few picture operations. */
final class Pixels {

  private static final int SMALLEST_SIDE = 20;

  private Pixels() {}

  /** The median of every other row and column. */
  static int paperGrey(Grey grey) {
    int[] counts = new int[256];
    for (int y = 0; y < grey.height; y += 2) for (int x = 0; x < grey.width; x += 2) counts[grey.at(x, y)]++;
    long total = ((grey.width + 1L) / 2) * ((grey.height + 1) / 2);
    int median = 0;
    for (long seen = counts[0]; 2 * seen < total; seen += counts[median]) median++;
    return median;
  }

  private static Grey halved(Grey grey) {
    Grey half = new Grey(grey.width / 2, grey.height / 2);
    for (int y = 0, at = 0; y < 2 * half.height; y += 2) {
      for (int x = 0; x < 2 * half.width; x += 2) {
        half.data[at++] = (byte) ((grey.at(x, y) + grey.at(x + 1, y) + grey.at(x, y + 1) + grey.at(x + 1, y + 1) + 2) >>
          2);
      }
    }
    return half;
  }

  /** A part of the picture, which may reach beyond it. */
  static Grey window(Grey grey, int left, int top, int width, int height, int fill) {
    Grey whole = new Grey(width, height);
    Arrays.fill(whole.data, (byte) fill);
    int start = Math.max(left, 0);
    int length = Math.min(left + width, grey.width) - start;
    for (int y = Math.max(top, 0); y < Math.min(top + height, grey.height); y++) {
      System.arraycopy(grey.data, y * grey.width + start, whole.data, (y - top) * width + start - left, length);
    }
    return whole;
  }

  /** A picture and its halves, down to one in which a letter that fills the picture is small. */
  static final class Pyramid {

    final List<Grey> levels;
    final int paper;

    Pyramid(Grey grey) {
      levels = Numbers.listOf(grey);
      while (Math.min(last(levels).width, last(levels).height) >= SMALLEST_SIDE) levels.add(halved(last(levels)));
      paper = paperGrey(
        levels
          .stream()
          .filter(each -> each.data.length < 1 << 18)
          .findFirst()
          .orElse(last(levels))
      );
    }

    /** The level whose pixels are nearest in size to this spacing of points. */
    int levelFor(double spacing) {
      return (int) clamp(Math.floor(Math.log((spacing * 4) / 3) / Math.log(2)), 0, levels.size() - 1);
    }

    /** Bilinear, at a place in the whole picture's pixels. */
    int sample(int level, double pageX, double pageY) {
      Grey grey = levels.get(level);
      double x = pageX / (1 << level);
      double y = pageY / (1 << level);
      if (x < 0 || x > grey.width || y < 0 || y > grey.height) return paper;
      x = clamp(x - 0.5, 0, grey.width - 1);
      y = clamp(y - 0.5, 0, grey.height - 1);
      int left = (int) x;
      int top = (int) y;
      int right = Math.min(left + 1, grey.width - 1);
      int bottom = Math.min(top + 1, grey.height - 1);
      double upper = grey.at(left, top) * (1 - (x - left)) + grey.at(right, top) * (x - left);
      double lower = grey.at(left, bottom) * (1 - (x - left)) + grey.at(right, bottom) * (x - left);
      return (int) (upper * (1 - (y - top)) + lower * (y - top) + 0.5);
    }
  }
}
