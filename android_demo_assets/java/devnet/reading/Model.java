package devnet.reading;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;

/** A network, with the labels and the settings inside its {@code .tflite}. */
public final class Model {

  private static final int FILE_HEADER = 0x04034b50;
  private static final int HEADER_BYTES = 30;

  final List<String> labels;
  final Json details;
  final Network network;

  public Model(ByteBuffer file, Network network) {
    ByteBuffer content = file.duplicate().order(ByteOrder.LITTLE_ENDIAN);
    labels = Arrays.asList(fileIn(content, "labels.txt").split("\n"));
    details = Json.parse(fileIn(content, "devnet.json"));
    this.network = network;
  }

  /** A {@code .tflite} ends in a zip of uncompressed files. */
  private static String fileIn(ByteBuffer content, String name) {
    for (int at = content.limit() - HEADER_BYTES - name.length(); at >= 0; at--) {
      if (content.getInt(at) != FILE_HEADER || content.getShort(at + 26) != name.length()) continue;
      if (textIn(content, at + HEADER_BYTES, name.length()).equals(name)) {
        return textIn(content, at + HEADER_BYTES + name.length() + content.getShort(at + 28), content.getInt(at + 22));
      }
    }
    throw new IllegalArgumentException("a model has no labels inside: it is cut short, or devnet did not export it");
  }

  static String textIn(ByteBuffer content, int start, int length) {
    byte[] bytes = new byte[length];
    for (int n = 0; n < length; n++) bytes[n] = content.get(start + n);
    return new String(bytes, StandardCharsets.UTF_8);
  }
}
