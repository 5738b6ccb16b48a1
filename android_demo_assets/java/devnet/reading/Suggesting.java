package devnet.reading;

import static devnet.reading.Numbers.*;

import devnet.Alternative;
import devnet.ReadOptions;
import devnet.reading.Pixels.Pyramid;
import devnet.reading.Words.Span;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** Candidates for one written word, as a keyboard needs them. */
final class Suggesting {

  private Suggesting() {}

  /** Best first. The search follows far less likely texts than in reading, so that a clear word has rivals too. */
  static List<Alternative> suggest(
    Pyramid picture,
    Detection detection,
    Recognition recognition,
    Language.Stored model,
    ReadOptions options
  ) {
    double floor = recognition.settings.floor * recognition.settings.floor;
    LineReader reader = new LineReader(recognition, model, options, new Constraint(null, true), floor);
    reader.startAfter(Spelling.cleanText(options.before));
    Settings.OfPages settings = detection.settings;
    List<Segment> segments = flatMap(
      new Pipeline(picture, settings).findLines(detection.pointsIn(picture)),
      line -> line.segments
    );
    Segment longest = segments.isEmpty() ? null : best(segments, Segment::length);
    boolean isSmall = longest != null && settings.cutOutHeight * longest.textHeight < picture.levels.get(0).height;
    List<Span> spans = reader.read(
      (isSmall ? Cropping.cropAlong(picture, longest, settings) : Cropping.wholePicture(picture)).pixels
    );
    if (spans.isEmpty()) return new ArrayList<>();
    Span end = spans.remove(spans.size() - 1);
    String start = spans
      .stream()
      .map(each -> each.text)
      .collect(Collectors.joining()); // Only a very long word has pieces.
    List<Alternative> ranked = listOf(new Alternative(end.text, rounded(end.confidence)));
    ranked.addAll(end.alternatives);
    ranked.removeIf(each -> each.text.contains(Spelling.UNREADABLE));
    return map(ranked, each -> new Alternative(start + each.text, each.confidence));
  }
}
