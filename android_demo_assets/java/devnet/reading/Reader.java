package devnet.reading;

import devnet.Alternative;
import devnet.Line;
import devnet.Page;
import devnet.ReadOptions;
import devnet.reading.Pixels.Pyramid;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;

/**
 * Grey pixels in, their text out, in plain Java. Calls from several threads take turns. A call ends with a
 * {@link CancellationException} once its thread is interrupted, or its options say that it is cancelled.
 */
public final class Reader {

  final Detection detection;
  final Recognition recognition;
  final LanguageModel language;
  private BooleanSupplier isCancelled = () -> false;

  public Reader(Model detector, Model lines, Network normaliser, ByteBuffer languageModel) {
    detection = new Detection(detector.details, cancellable(detector.network));
    recognition = new Recognition(lines, cancellable(lines.network), normaliser);
    language = new LanguageModel(languageModel);
  }

  private Network cancellable(Network network) {
    return pixels -> {
      if (Thread.currentThread().isInterrupted() || isCancelled.getAsBoolean()) throw new CancellationException();
      return network.run(pixels);
    };
  }

  /** In reading order, with no text yet. */
  public synchronized List<FoundLine> findLines(Grey grey, ReadOptions options) {
    isCancelled = options.isCancelled;
    if (Pipeline.sizeFault(grey) != null) return new ArrayList<>();
    Pyramid picture = new Pyramid(grey);
    return new Pipeline(picture, detection.settings).findLines(detection.pointsIn(picture));
  }

  public synchronized Page read(Grey grey, ReadOptions options) {
    isCancelled = options.isCancelled;
    long started = System.nanoTime();
    Pyramid picture = new Pyramid(grey);
    Pipeline pipeline = new Pipeline(picture, detection.settings);
    String fault = Pipeline.sizeFault(grey);
    List<FoundLine> found = new ArrayList<>();
    if (fault != null) pipeline.warnings.add(fault);
    else if (options.lines != null) found = options.lines;
    else found = pipeline.findLines(detection.pointsIn(picture));
    long finding = System.nanoTime() - started;
    recognition.nanoseconds = 0;
    LineReader reader = new LineReader(recognition, language, options, false);
    List<Line> lines = pipeline.readLines(found, reader, options.onLine);
    Map<String, Double> milliseconds = new LinkedHashMap<>();
    milliseconds.put("finding", finding / 1e6);
    milliseconds.put("recognition", recognition.nanoseconds / 1e6);
    milliseconds.put("search", (System.nanoTime() - started - finding - recognition.nanoseconds) / 1e6);
    return new Page(
      grey.width,
      grey.height,
      Pipeline.angleOf(lines),
      Results.blocksOf(lines),
      pipeline.warnings,
      milliseconds
    );
  }

  /** Candidates for the one word in the picture, best first. */
  public synchronized List<Alternative> suggest(Grey grey, int top, ReadOptions options) {
    if (top < 1) throw new IllegalArgumentException("top must be at least 1, not " + top);
    isCancelled = options.isCancelled;
    if (Pipeline.sizeFault(grey) != null) return new ArrayList<>();
    LineReader reader = new LineReader(recognition, language, options, true);
    return Numbers.first(Suggesting.suggest(new Pyramid(grey), detection, reader, options.before), top);
  }
}
