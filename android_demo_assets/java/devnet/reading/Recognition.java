package devnet.reading;

import static devnet.reading.Cropping.HEIGHT;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Stage 5: run the line model on a crop, at one of a few fixed widths. The model holds its own normaliser, but gives no
 * geometry. So the same normaliser is also run by itself.
 */
class Recognition {

  /** The crop's columns for each answer of the normaliser's network. */
  static final int BLOCK = 8;
  private static final int[] WIDTHS = { 256, 512, 768, 1024, 1536 };
  private static final int WIDEST = WIDTHS[WIDTHS.length - 1];
  private static final double STRIP_SHARE = 0.75; // The strip's width against the input's.

  enum StripSize {
    LINE_1(40, 15, 21),
    LINE_2(48, 18, 26);

    final int height;
    final int textHeight;
    final int middle; // The row halfway between the headline and the baseline.

    StripSize(int height, int textHeight, int middle) {
      this.height = height;
      this.textHeight = textHeight;
      this.middle = middle;
    }
  }

  /** A piece of a crop as the model saw it: the normaliser makes a level strip of it, which the network reads. */
  static final class Recognised {

    double[][] probabilities; // For each step along the strip, one for each label.
    float[] strip;
    StripSize size;
    int left; // The crop's column at which the piece starts.
    float[] middles; // The crop's row of the text's middle, for each block of the piece.
    double textHeight; // In the crop.
    double spacing; // The crop's columns for each of the strip's.
  }

  final List<String> labels;
  final Settings.OfLines settings;
  long nanoseconds; // Spent here so far.
  private final Network network;
  private final Network normaliser;
  private final StripSize size;

  Recognition(Model model, Network network, Network normaliser) {
    if (!model.details.fields.containsKey("task") || !model.details.get("task").text.equals("lines")) {
      throw new IllegalArgumentException("the model reads single characters, not words and lines");
    }
    labels = model.labels;
    settings = new Settings.OfLines(model.details.get("settings"));
    size = StripSize.valueOf(model.details.get("normaliser").text.replace("line-", "LINE_"));
    this.network = network;
    this.normaliser = normaliser;
  }

  List<Recognised> recognise(Grey crop) {
    long started = System.nanoTime();
    List<Recognised> pieces = new ArrayList<>();
    int paper = Pixels.paperGrey(crop);
    for (int left = 0, width; left < crop.width; left += width) {
      width = Math.min(crop.width - left, WIDEST);
      Grey piece = Pixels.window(crop, left, 0, width, HEIGHT, paper);
      Grey first = Pixels.window(piece, 0, 0, bucket(width + 2 * BLOCK), HEIGHT, paper);
      Recognised seen = normalised(first);
      // Small text is enlarged, so it needs more room than it has in the crop.
      double growth = Math.max(1, size.textHeight / (seen.textHeight * STRIP_SHARE));
      int widest = (int) (WIDEST / growth) - 2 * BLOCK;
      if (crop.width - left > widest) width = plainestColumn(piece, widest / 2, widest);
      Grey kept = Pixels.window(piece, 0, 0, width, HEIGHT, paper);
      Grey pixels = Pixels.window(kept, 0, 0, bucket((width + 2 * BLOCK) * growth), HEIGHT, paper);
      if (pixels.width > first.width || left + width < crop.width) seen = normalised(pixels);
      float[] flat = network.run(pixels)[0];
      seen.probabilities = new double[flat.length / labels.size()][labels.size()];
      for (int at = 0; at < flat.length; at++) seen.probabilities[at / labels.size()][at % labels.size()] = flat[at];
      seen.left = left;
      pieces.add(seen);
    }
    nanoseconds += System.nanoTime() - started;
    return pieces;
  }

  private Recognised normalised(Grey pixels) {
    float[][] outputs = normaliser.run(pixels);
    int blocks = pixels.width / BLOCK;
    Recognised seen = new Recognised();
    seen.size = size;
    seen.strip = outputs[0];
    seen.middles = Arrays.copyOf(outputs[1], blocks);
    seen.textHeight = outputs[1][2 * blocks];
    seen.spacing = outputs[1][4 * blocks];
    return seen;
  }

  private static int bucket(double needed) {
    return Arrays.stream(WIDTHS)
      .filter(width -> width >= needed)
      .findFirst()
      .orElse(WIDEST);
  }

  /** Where the greys change least from row to row, which is between words. */
  private static int plainestColumn(Grey pixels, int first, int end) {
    int[] change = new int[pixels.width + BLOCK];
    for (int y = 1; y < pixels.height; y++) {
      for (int x = 0; x < pixels.width; x++) change[x] += Math.abs(pixels.at(x, y) - pixels.at(x, y - 1));
    }
    return Numbers.lowestAt(first, end, x -> Arrays.stream(change, x - BLOCK, x + BLOCK + 1).sum());
  }
}
