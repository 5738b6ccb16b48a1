package devnet;

import devnet.reading.Grey;
import devnet.reading.Model;
import devnet.reading.Network;
import devnet.reading.Reader;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Collectors;

/** The reader on TFLite's own interpreter, with no Android. */
public final class OnDesktop {

  private static final LongAdder NETWORK_NANOSECONDS = new LongAdder();

  private OnDesktop() {}

  public static Reader open(String bundle) throws IOException {
    ByteBuffer detector = mapped(bundle, "devnet/detector.tflite");
    ByteBuffer lines = mapped(bundle, "model.tflite");
    return new Reader(
      new Model(detector, timed(detector)),
      new Model(lines, timed(lines)),
      timed(mapped(bundle, "devnet/normaliser.tflite")),
      mapped(bundle, "devnet/language.bin")
    );
  }

  private static Network timed(ByteBuffer model) {
    LiteNetwork network = new LiteNetwork(model);
    return pixels -> {
      long started = System.nanoTime();
      float[][] outputs = network.run(pixels);
      NETWORK_NANOSECONDS.add(System.nanoTime() - started);
      return outputs;
    };
  }

  private static ByteBuffer mapped(String bundle, String name) throws IOException {
    try (FileChannel file = FileChannel.open(Path.of(bundle, "assets", name))) {
      return file.map(FileChannel.MapMode.READ_ONLY, 0, file.size());
    }
  }

  /** Maps, lists, arrays, texts and numbers, and any other object by its public fields. */
  public static String json(Object value) {
    if (value instanceof String text) {
      return text
        .chars()
        .mapToObj(each -> String.format("\\u%04x", each))
        .collect(Collectors.joining("", "\"", "\""));
    }
    if (value instanceof Number || value instanceof Boolean) return value.toString();
    if (value instanceof Box box) return "[" + box + "]";
    if (value instanceof devnet.reading.Point point) return json(List.of(point.x, point.y));
    if (value instanceof List<?> items) return items
      .stream()
      .map(OnDesktop::json)
      .collect(Collectors.joining(",", "[", "]"));
    List<String> fields = new ArrayList<>();
    if (value instanceof Map<?, ?> map) map.forEach((key, each) -> fields.add(json(key) + ":" + json(each)));
    try {
      for (var field : value.getClass().getFields()) {
        fields.add(json(field.getName().replace("textHeight", "text_height")) + ":" + json(field.get(value)));
      }
    } catch (IllegalAccessException error) {
      throw new AssertionError(error);
    }
    return "{" + String.join(",", fields) + "}";
  }

  /** Prints a result for each file of width, height and grey bytes. An argument such as only=digits sets an option. */
  public static void main(String[] arguments) throws IOException {
    Reader reader = open(arguments[0]);
    ReadOptions options = new ReadOptions();
    for (String argument : Arrays.copyOfRange(arguments, 1, arguments.length)) {
      String[] pair = argument.split("=");
      switch (pair[0]) {
        case "only" -> options = options.only(pair[1]);
        case "language" -> options = options.language(pair[1]);
        case "words" -> options = options.words(List.of(pair[1]));
        case "before" -> options = options.before(pair[1]);
        case "suggest" -> System.out.println(json(reader.suggest(greyIn(pair[1]), 5, options)));
        case "networks" -> System.out.println(NETWORK_NANOSECONDS.sumThenReset() / 1e6);
        case "peak" -> System.out.println(
          Files.readString(Path.of("/proc/self/status")).split("VmHWM:")[1].trim().split(" ")[0]
        );
        default -> System.out.println(json(reader.read(greyIn(argument), options)));
      }
    }
  }

  private static Grey greyIn(String path) throws IOException {
    try (DataInputStream file = new DataInputStream(Files.newInputStream(Path.of(path)))) {
      return new Grey(file.readInt(), file.readInt(), file.readAllBytes());
    }
  }
}
