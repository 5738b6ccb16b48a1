package devnet;

import android.content.res.AssetManager;
import android.graphics.Bitmap;
import java.io.IOException;
import java.util.List;
import org.tensorflow.lite.Interpreter;

/** Reads one handwritten word or line from a bitmap, with the line model in the app's assets. */
public final class LineReader implements AutoCloseable {
  private static final int MOST_WIDTHS = 32; // No line is longer than this many of the model's own width.

  private final Interpreter interpreter;
  private final List<String> labels;
  private final int usualWidth;

  public LineReader(AssetManager assets) throws IOException {
    this(assets, "model.tflite", "labels.txt");
  }

  /** For an app that has a character model too, and so keeps this one under other names. */
  public LineReader(AssetManager assets, String model, String labels) throws IOException {
    this.labels = Assets.labels(assets, labels);
    interpreter = Assets.interpreter(assets, model);
    usualWidth = interpreter.getInputTensor(0).shape()[2];
  }

  /** Empty if there is no writing. The bitmap must be upright. */
  public synchronized String read(Bitmap bitmap) {
    int[] shape = interpreter.getInputTensor(0).shape().clone();
    double needed = (double) bitmap.getWidth() * shape[1] / bitmap.getHeight();
    int width = usualWidth * (int) Math.min(Math.ceil(needed / usualWidth), MOST_WIDTHS);
    if (width != shape[2]) {
      shape[2] = width;
      interpreter.resizeInput(0, shape);
      interpreter.allocateTensors();
    }
    byte[] input = Pixels.toLineInput(Assets.pixels(bitmap), bitmap.getWidth(), bitmap.getHeight(), shape[2], shape[1]);
    int[] outputShape = interpreter.getOutputTensor(0).shape();
    float[][][] probabilities = new float[1][outputShape[1]][outputShape[2]];
    interpreter.run(Assets.direct(input), probabilities);
    return greedyText(probabilities[0], labels);
  }

  /** The best label of each step, without repeats, and without label 0, which is the blank. */
  private static String greedyText(float[][] steps, List<String> labels) {
    if (steps[0].length != labels.size()) {
      throw new IllegalArgumentException("labels.txt does not belong to this model");
    }
    StringBuilder text = new StringBuilder();
    int previous = 0;
    for (float[] step : steps) {
      int best = 0;
      for (int i = 1; i < step.length; i++) if (step[i] > step[best]) best = i;
      if (best != 0 && best != previous) text.append(labels.get(best));
      previous = best;
    }
    return text.toString().trim().replaceAll(" +", " ");
  }

  @Override
  public synchronized void close() {
    interpreter.close();
  }
}
