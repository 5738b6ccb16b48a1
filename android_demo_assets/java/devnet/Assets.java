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

/** What {@link Recognizer} and {@link LineReader} share. */
final class Assets {
  private Assets() {}

  static List<String> labels(AssetManager assets, String name) throws IOException {
    return Arrays.asList(new String(read(assets, name), StandardCharsets.UTF_8).split("\r?\n"));
  }

  static Interpreter interpreter(AssetManager assets, String name) throws IOException {
    return new Interpreter(direct(read(assets, name)), new Interpreter.Options().setNumThreads(1));
  }

  static int[] pixels(Bitmap bitmap) {
    // A hardware bitmap's pixels cannot be read, and a copy's can. Older Android has no constant for that kind.
    boolean isHardware = "HARDWARE".equals(String.valueOf(bitmap.getConfig()));
    Bitmap readable = isHardware ? bitmap.copy(Bitmap.Config.ARGB_8888, false) : bitmap;
    int[] argb = new int[bitmap.getWidth() * bitmap.getHeight()];
    readable.getPixels(argb, 0, bitmap.getWidth(), 0, 0, bitmap.getWidth(), bitmap.getHeight());
    if (isHardware) readable.recycle();
    return argb;
  }

  static ByteBuffer direct(byte[] bytes) {
    ByteBuffer buffer = ByteBuffer.allocateDirect(bytes.length).order(ByteOrder.nativeOrder());
    buffer.put(bytes);
    buffer.rewind();
    return buffer;
  }

  static byte[] read(AssetManager assets, String name) throws IOException {
    try (InputStream stream = assets.open(name)) {
      ByteArrayOutputStream content = new ByteArrayOutputStream();
      byte[] chunk = new byte[65536];
      for (int count; (count = stream.read(chunk)) > 0; ) content.write(chunk, 0, count);
      return content.toByteArray();
    }
  }
}
