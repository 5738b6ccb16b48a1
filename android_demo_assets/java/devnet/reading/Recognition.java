package devnet.reading;

import devnet.reading.Settings.StripSize;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Stage 5: run the line model on a crop, at one of a few fixed widths. */
class Recognition {

  private static final int SPARE = 16; // Columns of paper after a piece.
  private static final int CUT_WINDOW = 8; // Columns on each side of a place at which a long crop may be cut.
  // Rows of the normaliser's geometry, after that of the middles.
  private static final int TEXT_HEIGHT = 2;
  private static final int SPACING = 4;

  /** A piece of a crop as the model saw it: its normaliser makes a level strip of it, which its network reads. */
  static final class Recognised {

    double[][] probabilities; // For each step along the strip, one for each label.
    float[] strip; // Row by row.
    StripSize size;
    int left; // The crop's column at which the piece starts,
    int right; // and before which it ends.
    float[] middles; // The crop's row of the text's middle, for each block of the piece.
    double textHeight; // In the crop.
    double spacing; // The crop's columns for each of the strip's.

    int stripWidth() {
      return strip.length / size.height;
    }

    /** The strip's columns for each step. */
    int step() {
      return stripWidth() / probabilities.length;
    }
  }

  final List<String> labels;
  final Settings.OfLines settings;
  final StripSize size;
  long nanoseconds;
  private final Network network;
  private final Network normaliser;

  Recognition(Model model, Network network, Network normaliser) {
    labels = model.labels;
    settings = new Settings.OfLines(model.details.get("settings"));
    size = new StripSize(model.details.get("strip"));
    this.network = network;
    this.normaliser = normaliser;
  }

  List<Recognised> recognise(Grey crop) {
    long started = System.nanoTime();
    int paper = Pixels.paperGrey(crop);
    List<Recognised> pieces = new ArrayList<>();
    for (int left = 0; left < crop.width; left = Numbers.last(pieces).right) {
      Recognised seen = piece(crop, left, settings.usualRoom, paper);
      // Small text is enlarged, so it needs more room than it has in the crop.
      double properSpacing = seen.textHeight / size.textHeight;
      if (seen.spacing > settings.mostSqueeze * properSpacing) {
        seen = piece(crop, left, 1 / (properSpacing * size.share), paper);
      }
      pieces.add(seen);
    }
    nanoseconds += System.nanoTime() - started;
    return pieces;
  }

  private Recognised piece(Grey crop, int left, double room, int paper) {
    double widest = settings.widths[settings.widths.length - 1];
    int longest = (int) (widest / room) - SPARE;
    boolean isTooLong = crop.width - left > longest;
    int right = isTooLong ? plainestColumn(crop, left + longest / 2, left + longest - CUT_WINDOW) : crop.width;
    double needed = (right - left + SPARE) * room;
    int width = (int) Arrays.stream(settings.widths)
      .filter(choice -> choice >= needed)
      .findFirst()
      .orElse(widest);
    Grey input = Pixels.filled(width, crop.height, paper);
    Pixels.paste(Pixels.columnsOf(crop, left, right), input, 0, 0);
    Recognised seen = run(input);
    seen.left = left;
    seen.right = right;
    return seen;
  }

  private Recognised run(Grey input) {
    float[][] outputs = network.run(input);
    // The bundle's model gives its normaliser's outputs too. A run's own model.tflite does not.
    float[][] normalised = outputs.length > 1 ? Arrays.copyOfRange(outputs, 1, 3) : normaliser.run(input);
    float[] geometry = normalised[1];
    int blocks = input.width / size.block;
    Recognised seen = new Recognised();
    seen.probabilities = rowsOf(outputs[0], labels.size());
    seen.strip = normalised[0];
    seen.size = size;
    seen.middles = Arrays.copyOf(geometry, blocks);
    seen.textHeight = geometry[TEXT_HEIGHT * blocks];
    seen.spacing = geometry[SPACING * blocks];
    return seen;
  }

  private static double[][] rowsOf(float[] flat, int length) {
    double[][] rows = new double[flat.length / length][length];
    for (int row = 0; row < rows.length; row++) {
      for (int column = 0; column < length; column++) rows[row][column] = flat[row * length + column];
    }
    return rows;
  }

  /** Where the greys change least from row to row, which is between words. */
  private static int plainestColumn(Grey pixels, int first, int end) {
    int[] changes = new int[pixels.width];
    for (int y = 1; y < pixels.height; y++) {
      for (int x = first - CUT_WINDOW; x < end + CUT_WINDOW; x++) {
        changes[x] += Math.abs(pixels.at(x, y) - pixels.at(x, y - 1));
      }
    }
    return Numbers.lowestAt(first, end, x -> Arrays.stream(changes, x - CUT_WINDOW, x + CUT_WINDOW + 1).sum());
  }
}
