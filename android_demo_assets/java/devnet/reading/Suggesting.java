package devnet.reading;

import static devnet.reading.Numbers.*;

import devnet.Alternative;
import devnet.reading.Cropping.Crop;
import devnet.reading.Pixels.Pyramid;
import devnet.reading.Words.Span;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** Candidates for one written word, as a keyboard needs them. */
final class Suggesting {

  private Suggesting() {}

  /** Best first. The reader must be one for a single word. */
  static List<Alternative> suggest(Pyramid picture, Detection detection, LineReader reader, String before) {
    reader.startAfter(Spelling.cleanText(before));
    List<Span> spans = reader.read(cropOfTheWord(picture, detection).pixels);
    if (spans.isEmpty()) return new ArrayList<>();
    Span end = spans.remove(spans.size() - 1);
    // Only a very long word comes in several pieces.
    String start = spans
      .stream()
      .map(span -> span.text)
      .collect(Collectors.joining());
    List<Alternative> ranked = listOf(new Alternative(end.text, rounded(end.confidence)));
    ranked.addAll(end.alternatives);
    ranked.removeIf(candidate -> candidate.text.contains(Spelling.UNREADABLE));
    return map(ranked, candidate -> new Alternative(start + candidate.text, candidate.confidence));
  }

  /** The whole picture, unless the word is small in it. */
  private static Crop cropOfTheWord(Pyramid picture, Detection detection) {
    Settings.OfPages settings = detection.settings;
    List<FoundLine> lines = new Pipeline(picture, settings).findLines(detection.pointsIn(picture));
    if (lines.isEmpty()) return Cropping.wholePicture(picture);
    Segment longest = best(flatMap(lines, line -> line.segments), Segment::length);
    boolean isSmall = settings.cutOutHeight * longest.textHeight < picture.height;
    return isSmall ? Cropping.cropAlong(picture, longest, settings) : Cropping.wholePicture(picture);
  }
}
