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

  /** One for each mark that may be writing, and is in no line. */
  final List<String> warnings = new ArrayList<>();
  private final Pyramid picture;
  private final Grey grey;
  private final Settings.OfPages settings;

  Pipeline(Pyramid picture, Settings.OfPages settings) {
    this.picture = picture;
    this.settings = settings;
    grey = picture.levels.get(0);
  }

  /** In reading order. */
  List<FoundLine> findLines(List<Detection.LinePoint> points) {
    List<Segment> segments = Tracing.trace(points, settings);
    List<Segment> sure = filter(segments, each -> each.certainty >= settings.lineCertainty);
    // A line that has been cut out of a page comes with halves of its neighbours.
    if (!sure.stream().allMatch(this::isCutThrough)) sure.removeIf(this::isCutThrough);
    for (Segment each : segments)
      if (each.length() > settings.wordGap * each.textHeight && !sure.contains(each)) warn(each);
    if (sure.size() == 1 && isACutOutWord(sure.get(0))) {
      sure.set(0, Cropping.segmentAcross(grey, sure.get(0).certainty, settings));
    }
    return new Layout(settings).linesOf(sure);
  }

  private void warn(Segment segment) {
    Box box = new FoundLine(listOf(segment), 0).box();
    warnings.add("the marks in the box " + box + " (x, y, width, height) may be writing, and were not read");
  }

  /** Whether most of its headline, or of its baseline, lies outside the picture. */
  private boolean isCutThrough(Segment segment) {
    List<Point> edges = flatMap(Arrays.asList(-0.5, 0.5), segment::beside);
    return (
      4 * filter(edges, each -> each.x < 0 || each.x > grey.width || each.y < 0 || each.y > grey.height).size() >
      edges.size()
    );
  }

  /** The line model's own normaliser places a short, upright text better than the detector does. */
  private boolean isACutOutWord(Segment segment) {
    double size = settings.cutOutHeight * segment.textHeight;
    return grey.height < size && grey.width < 3 * size && segment.span().x > 2 * Math.abs(segment.span().y);
  }

  /** Marks that the detector doubts, and in which no word is likely, give a warning and no text. */
  List<Line> readLines(List<FoundLine> found, LineReader reader, Consumer<Line> onLine) {
    List<Line> lines = new ArrayList<>();
    double least = found.size() > 1 ? 0.5 : 0; // If a picture holds nothing else, an unlikely word is better than none.
    for (int n = 0, block = 0; n < found.size(); n++) {
      if (n == 0 || found.get(n).block != found.get(n - 1).block) {
        block = lines.isEmpty() ? 0 : last(lines).block + 1;
        reader.startAfter("");
      }
      LineBuilder line = new LineBuilder(lines.size(), reader.settings.unsureBelow);
      for (Segment segment : found.get(n).segments) {
        Crop crop = Cropping.cropAlong(picture, segment, settings);
        List<Span> spans = reader.read(crop.pixels);
        boolean hasAWord = spans.stream().anyMatch(span -> span.confidence >= least);
        if (segment.certainty < settings.sureCertainty && !hasAWord) warn(segment);
        else for (Span span : spans.isEmpty() ? listOf(unreadable(crop.pixels)) : spans) line.add(span, crop);
      }
      if (line.words.isEmpty()) continue;
      lines.add(line.build(block));
      onLine.accept(last(lines));
    }
    return lines;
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

  private final class LineBuilder {

    final List<Word> words = new ArrayList<>();
    private final List<Point> outline = new ArrayList<>();
    private final List<Point> baseline = new ArrayList<>();
    private final int number;
    private final double unsureBelow;

    LineBuilder(int number, double unsureBelow) {
      this.number = number;
      this.unsureBelow = unsureBelow;
    }

    void add(Span span, Crop crop) {
      List<Syllable> syllables = map(span.syllables, each ->
        new Syllable(each.text, rounded(each.confidence), each.confidence < unsureBelow, boxOf(each, crop), number)
      );
      words.add(
        new Word(
          span.text,
          rounded(span.confidence),
          span.confidence < unsureBelow,
          boxOf(span, crop),
          syllables,
          first(span.alternatives, MOST_ALTERNATIVES)
        )
      );
      // Between the tops and the bottoms of the words before it.
      outline.addAll(outline.size() / 2, cornersOf(span, crop, 0.1 * (span.bottom - span.top)));
      baseline.add(crop.toPage(span.left, span.baseline));
      baseline.add(crop.toPage(span.right, span.baseline));
    }

    Line build(int block) {
      Box box = Results.boxAround(flatMap(words, word -> Results.cornersOf(word.box)));
      return new Line(box, within(outline), within(baseline), words, block);
    }

    private List<Point> cornersOf(Span span, Crop crop, double margin) {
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
      return Results.pointsWithin(points, grey.width, grey.height);
    }
  }
}
