package devnet;

import android.content.res.AssetManager;
import android.graphics.Bitmap;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import org.tensorflow.lite.Interpreter;

/** Reads one handwritten character from a bitmap, with the model in the app's assets. */
public final class Recognizer implements AutoCloseable {
  private final Interpreter interpreter;
  private final List<String> labels;
  private final int size;

  public Recognizer(AssetManager assets) throws IOException {
    labels = Arrays.asList(new String(read(assets, "labels.txt"), StandardCharsets.UTF_8).split("\r?\n"));
    interpreter = new Interpreter(direct(read(assets, "model.tflite")), new Interpreter.Options().setNumThreads(1));
    size = interpreter.getInputTensor(0).shape()[1];
  }

  /** The likeliest first, and none if there is no ink. The bitmap must be upright, and not a hardware bitmap. */
  public synchronized List<Candidate> recognize(Bitmap bitmap, int top) {
    int width = bitmap.getWidth();
    int height = bitmap.getHeight();
    int[] argb = new int[width * height];
    bitmap.getPixels(argb, 0, width, 0, 0, width, height);
    float[][] probabilities = new float[1][labels.size()];
    interpreter.run(direct(Pixels.toInput(argb, width, height, size)), probabilities);
    return Candidate.rank(probabilities[0], labels, top);
  }

  @Override
  public synchronized void close() {
    interpreter.close();
  }

  private static ByteBuffer direct(byte[] bytes) {
    ByteBuffer buffer = ByteBuffer.allocateDirect(bytes.length).order(ByteOrder.nativeOrder());
    buffer.put(bytes);
    buffer.rewind();
    return buffer;
  }

  private static byte[] read(AssetManager assets, String name) throws IOException {
    try (InputStream stream = assets.open(name)) {
      ByteArrayOutputStream content = new ByteArrayOutputStream();
      byte[] chunk = new byte[65536];
      for (int count; (count = stream.read(chunk)) > 0; ) content.write(chunk, 0, count);
      return content.toByteArray();
    }
  }
}
