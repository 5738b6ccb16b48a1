package devnet;

/** A picture's pixels to a model's input. Uses no Android class. */
public final class Pixels {
  private Pixels() {}

  /**
   * Grey bytes, size by size, from the values that {@code Bitmap.getPixels} gives.
   *
   * <p>Any aspect ratio is stretched to the square, with no padding: the model finds the character's
   * box and stretches that anyway.
   */
  public static byte[] toInput(int[] argb, int width, int height, int size) {
    return scaled(argb, width, height, size, size);
  }

  /** For a line model: scaled to its height, and padded on the right with the paper's grey. A longer line is squeezed. */
  static byte[] toLineInput(int[] argb, int width, int height, int inputWidth, int inputHeight) {
    int used = (int) Math.max(1, Math.min(inputWidth, Math.round((double) width * inputHeight / height)));
    byte[] line = scaled(argb, width, height, used, inputHeight);
    int[] counts = new int[256];
    for (byte pixel : line) counts[pixel & 255]++;
    byte[] input = new byte[inputWidth * inputHeight];
    java.util.Arrays.fill(input, (byte) median(counts, line.length));
    for (int y = 0; y < inputHeight; y++) System.arraycopy(line, y * used, input, y * inputWidth, used);
    return input;
  }

  private static byte[] scaled(int[] argb, int width, int height, int newWidth, int newHeight) {
    if (width < 1 || height < 1 || argb.length != (long) width * height) {
      throw new IllegalArgumentException(argb.length + " pixels are not " + width + " by " + height);
    }
    return scaleAndTurn(scaleAndTurn(flatten(argb), width, height, newWidth), height, newWidth, newHeight);
  }

  private static int median(int[] counts, int total) {
    int median = 0;
    for (int seen = counts[0]; 2L * seen < total; seen += counts[median]) median++;
    return median;
  }

  static int grey(int argb) {
    return ((argb >> 16 & 255) * 19595 + (argb >> 8 & 255) * 38470 + (argb & 255) * 7471 + 32768) >> 16;
  }

  static byte[] flatten(int[] argb) {
    int ground = ground(argb);
    byte[] flat = new byte[argb.length];
    for (int i = 0; i < argb.length; i++) {
      int alpha = argb[i] >>> 24;
      flat[i] = (byte) ((grey(argb[i]) * alpha + ground * (255 - alpha) + 127) / 255);
    }
    return flat;
  }

  /** The grey to put behind transparent pixels, so that ink of any colour shows. */
  private static int ground(int[] argb) {
    int mostOpaque = 0;
    for (int pixel : argb) mostOpaque = Math.max(mostOpaque, pixel >>> 24);
    int[] counts = new int[256];
    int solid = 0;
    for (int pixel : argb) {
      if (pixel >>> 24 > mostOpaque / 2) {
        counts[grey(pixel)]++;
        solid++;
      }
    }
    int median = median(counts, solid);
    int unlike = 0;
    for (int level = 0; level < 256; level++) {
      if (Math.abs(level - median) > 40) unlike += counts[level];
    }
    boolean isPaperWithInk = solid > 0.4 * argb.length && unlike > 0.001 * solid;
    return isPaperWithInk ? median : median < 128 ? 255 : 0;
  }

  /**
   * Scales each row to {@code size} and writes it as a column. The filter widens with the scale,
   * because {@code Bitmap.createScaledBitmap} skips pixels and breaks thin strokes.
   */
  private static byte[] scaleAndTurn(byte[] source, int width, int height, int size) {
    double step = (double) width / size;
    double spread = Math.max(step, 1);
    byte[] turned = new byte[size * height];
    for (int x = 0; x < size; x++) {
      double centre = (x + 0.5) * step;
      int first = Math.max(0, (int) (centre - 2 * spread + 0.5));
      double[] weights = new double[Math.min(width, (int) (centre + 2 * spread + 0.5)) - first];
      double total = 0;
      for (int i = 0; i < weights.length; i++) {
        weights[i] = cubic(Math.abs(first + i + 0.5 - centre) / spread);
        total += weights[i];
      }
      for (int y = 0; y < height; y++) {
        double sum = 0;
        for (int i = 0; i < weights.length; i++) sum += weights[i] * (source[y * width + first + i] & 255);
        turned[x * height + y] = (byte) Math.max(0, Math.min(255, Math.round(sum / total)));
      }
    }
    return turned;
  }

  private static double cubic(double t) {
    return t < 1 ? (1.5 * t - 2.5) * t * t + 1 : t < 2 ? ((2.5 - 0.5 * t) * t - 4) * t + 2 : 0;
  }
}
