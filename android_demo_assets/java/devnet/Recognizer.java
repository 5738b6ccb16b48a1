package devnet;

import android.content.res.AssetManager;
import android.graphics.Bitmap;
import java.io.IOException;
import java.util.List;
import org.tensorflow.lite.Interpreter;

/** Reads one handwritten character from a bitmap, with the model in the app's assets. */
public final class Recognizer implements AutoCloseable {
  private final Interpreter interpreter;
  private final List<String> labels;
  private final int size;

  public Recognizer(AssetManager assets) throws IOException {
    labels = Assets.labels(assets, "labels.txt");
    interpreter = Assets.interpreter(assets, "model.tflite");
    size = interpreter.getInputTensor(0).shape()[1];
  }

  /** The likeliest first, and none if there is no ink. The bitmap must be upright. */
  public synchronized List<Candidate> recognize(Bitmap bitmap, int top) {
    float[][] probabilities = new float[1][labels.size()];
    byte[] input = Pixels.toInput(Assets.pixels(bitmap), bitmap.getWidth(), bitmap.getHeight(), size);
    interpreter.run(Assets.direct(input), probabilities);
    return Candidate.rank(probabilities[0], labels, top);
  }

  @Override
  public synchronized void close() {
    interpreter.close();
  }
}
