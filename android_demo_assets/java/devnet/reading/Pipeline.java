package devnet.reading;

import static devnet.reading.Numbers.*;

import devnet.Box;
import devnet.Line;
import devnet.Syllable;
import devnet.Word;
import devnet.reading.Cropping.Crop;
import devnet.reading.Pixels.Pyramid;
import devnet.reading.Words.Span;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/** The stages in their order, for one picture. Data flows one way: no stage asks a later one whether it was right. */
final class Pipeline {

  private static final int MOST_ALTERNATIVES = 5;
  private static final int SMALLEST_SIDE = 8;
  private static final int MOST_ELONGATED = 500;
  private static final double LIKELY = 0.5;

  private static final class Seen {

    final Span span;
    final Crop crop;

    Seen(Span span, Crop crop) {
      this.span = span;
      this.crop = crop;
    }

    double wayAlong(Segment segment) {
      return crop.toPage((span.left + span.right) / 2, span.baseline).over(segment.span()).x;
    }
  }

  /** One for each mark that may be writing, and is in no line. */
  final List<String> warnings = new ArrayList<>();
  private final Pyramid picture;
  private final Settings.OfPages settings;

  Pipeline(Pyramid picture, Settings.OfPages settings) {
    this.picture = picture;
    this.settings = settings;
  }

  /** Null for a picture that can be read. */
  static String sizeFault(Grey grey) {
    long shorter = Math.min(grey.width, grey.height);
    boolean isUnfit = shorter < SMALLEST_SIDE || Math.max(grey.width, grey.height) > MOST_ELONGATED * shorter;
    return isUnfit ? grey.width + " by " + grey.height + " pixels is too small or thin to read" : null;
  }

  /** In reading order. */
  List<FoundLine> findLines(List<Detection.LinePoint> points) {
    List<Segment> segments = Tracing.trace(points, settings);
    List<Segment> kept = filter(segments, segment -> segment.certainty >= settings.lineCertainty);
    // A line that has been cut out of a page comes with halves of its neighbours.
    if (!kept.stream().allMatch(this::isCutThrough)) kept.removeIf(this::isCutThrough);
    for (Segment segment : segments) {
      if (!kept.contains(segment) && segment.length() > settings.wordGap * segment.textHeight) warn(segment);
    }
    if (kept.size() == 1 && isACutOutWord(kept.get(0))) {
      kept.set(0, Cropping.segmentAcross(picture, kept.get(0).certainty, settings));
    }
    return new Layout(settings).linesOf(kept);
  }

  private void warn(Segment segment) {
    Box box = new FoundLine(listOf(segment), 0).box();
    warnings.add("the marks in the box " + box + " (x, y, width, height) may be writing, and were not read");
  }

  /** Whether most of its headline, or of its baseline, lies outside the picture. */
  private boolean isCutThrough(Segment segment) {
    List<Point> edges = flatMap(Arrays.asList(-0.5, 0.5), segment::beside);
    return filter(edges, this::isOutside).size() > edges.size() / 4.0;
  }

  private boolean isOutside(Point point) {
    return point.x < 0 || point.x > picture.width || point.y < 0 || point.y > picture.height;
  }

  /** The line model's own normaliser places a short, upright text better than the detector does. */
  private boolean isACutOutWord(Segment segment) {
    double highest = settings.cutOutHeight * segment.textHeight;
    boolean isUpright = segment.span().x > 2 * Math.abs(segment.span().y);
    return isUpright && picture.height < highest && picture.width < 3 * highest;
  }

  /** Marks that the detector doubts, and in which no word is likely, give a warning and no text. */
  List<Line> readLines(List<FoundLine> found, LineReader reader, Consumer<Line> onLine) {
    List<Line> lines = new ArrayList<>();
    double least = found.size() > 1 ? LIKELY : 0; // If a picture holds nothing else, an unlikely word beats none.
    for (List<FoundLine> inBlock : runsOf(found, line -> line.block)) {
      int block = lines.isEmpty() ? 0 : last(lines).block + 1;
      reader.startAfter("");
      for (FoundLine line : inBlock) {
        List<Seen> words = flatMap(line.segments, segment -> wordsIn(segment, reader, least));
        if (words.isEmpty()) continue;
        // An inserted word goes where it stands.
        List<Seen> inOrder = sorted(words, word -> word.wayAlong(line.segments.get(0)));
        lines.add(lineOf(inOrder, lines.size(), block, reader.settings.unsureBelow));
        onLine.accept(last(lines));
      }
    }
    return DigitSets.withThePagesDigits(lines, reader.settings);
  }

  private List<Seen> wordsIn(Segment segment, LineReader reader, double least) {
    Crop crop = Cropping.cropAlong(picture, segment, settings);
    List<Span> spans = reader.read(crop.pixels);
    // The line model finds no text in show-through, so then only a line that was given stays.
    boolean isSure = segment.certainty >= (spans.isEmpty() ? 1 : settings.sureCertainty);
    if (!isSure && most(spans, span -> span.confidence) < least) {
      warn(segment);
      return new ArrayList<>();
    }
    if (spans.isEmpty()) spans.add(unreadable(crop.pixels));
    return map(spans, span -> new Seen(span, crop));
  }

  /** Of the writing, in degrees clockwise. */
  static double angleOf(List<Line> lines) {
    Point along = weightedSum(lines, line -> last(line.baseline).minus(line.baseline.get(0)), line -> 1);
    return Math.round(10 * Math.toDegrees(along.angle())) / 10.0;
  }

  /** What was found stays in the result, even if nothing could be made of it. */
  private Span unreadable(Grey crop) {
    Span span = new Span();
    span.text = Spelling.UNREADABLE;
    span.left = settings.cropTextHeight;
    span.right = crop.width - settings.cropTextHeight;
    span.top = crop.height / 2.0 - settings.cropTextHeight;
    span.bottom = crop.height / 2.0 + settings.cropTextHeight;
    span.baseline = (crop.height + settings.cropTextHeight) / 2;
    span.syllables.add(span);
    return span;
  }

  private Line lineOf(List<Seen> seen, int number, int block, double unsureBelow) {
    List<Point> outline = new ArrayList<>();
    List<Point> baseline = new ArrayList<>();
    for (Seen word : seen) {
      Span span = word.span;
      // Between the tops and the bottoms of the words before it.
      outline.addAll(outline.size() / 2, cornersOf(span, word.crop, 0.1 * (span.bottom - span.top)));
      baseline.add(word.crop.toPage(span.left, span.baseline));
      baseline.add(word.crop.toPage(span.right, span.baseline));
    }
    List<Word> words = map(seen, word -> wordOf(word.span, word.crop, number, unsureBelow));
    Box box = Results.boxAround(flatMap(words, word -> Results.cornersOf(word.box)));
    return new Line(box, within(outline), within(baseline), words, block);
  }

  private Word wordOf(Span span, Crop crop, int line, double unsureBelow) {
    List<Syllable> syllables = map(span.syllables, part ->
      new Syllable(part.text, rounded(part.confidence), part.confidence < unsureBelow, boxOf(part, crop), line)
    );
    boolean unsure = span.confidence < unsureBelow;
    Box box = boxOf(span, crop);
    return new Word(
      span.text,
      rounded(span.confidence),
      unsure,
      box,
      syllables,
      first(span.alternatives, MOST_ALTERNATIVES)
    );
  }

  private static List<Point> cornersOf(Span span, Crop crop, double margin) {
    return Arrays.asList(
      crop.toPage(span.left - margin, span.top - margin),
      crop.toPage(span.right + margin, span.top - margin),
      crop.toPage(span.right + margin, span.bottom + margin),
      crop.toPage(span.left - margin, span.bottom + margin)
    );
  }

  private Box boxOf(Span span, Crop crop) {
    return Results.boxAround(within(cornersOf(span, crop, 0)));
  }

  private List<Point> within(List<Point> points) {
    return Results.pointsWithin(points, picture.width, picture.height);
  }
}
