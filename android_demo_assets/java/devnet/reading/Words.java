package devnet.reading;

import static devnet.reading.Numbers.*;
import static devnet.reading.Search.textOf;
import static devnet.reading.Spelling.UNREADABLE;

import devnet.Alternative;
import devnet.reading.Recognition.Recognised;
import devnet.reading.Search.Reading;
import devnet.reading.Search.Symbol;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Stage 7: cut a line's readings into words and syllables, each with its box, its confidence and its alternatives. */
final class Words {

  private static final Pattern WORD = Pattern.compile("[^ ]+");

  /** A word, or one of its syllables. Its places are in the crop. */
  static final class Span {

    String text;
    double confidence;
    double left;
    double top;
    double right;
    double bottom;
    double baseline;
    List<Span> syllables = new ArrayList<>();
    List<Alternative> alternatives = new ArrayList<>();
  }

  private final Recognised seen;
  private final List<String> labels;
  private final Settings.OfLines settings;
  private final double floor;
  private final int width; // Of the strip.
  private final int step; // The strip's columns for each step.
  private final int[] ink; // In each column, around the text's middle.

  Words(Recognised seen, List<String> labels, Settings.OfLines settings, double floor) {
    this.seen = seen;
    this.labels = labels;
    this.settings = settings;
    this.floor = floor;
    width = seen.strip.length / seen.size.height;
    step = width / seen.probabilities.length;
    ink = new int[width];
    for (int y = -seen.size.textHeight / 3; y <= seen.size.textHeight / 3; y++) {
      for (int x = 0; x < width; x++) if (hasInk(x, x + 1, seen.size.middle + y, seen.size.middle + y + 1)) ink[x]++;
    }
  }

  private boolean hasInk(int left, int right, int top, int bottom) {
    for (int y = Math.max(top, 0); y < Math.min(bottom, seen.size.height); y++) {
      for (int x = left; x < Math.min(right, width); x++) if (
        seen.strip[y * width + x] > settings.inkLevel
      ) return true;
    }
    return false;
  }

  List<Span> of(List<List<Reading>> stretches) {
    List<List<Symbol>> found = flatMap(stretches, readings -> split(readings.get(0).symbols, WORD));
    List<List<Reading>> owners = flatMap(stretches, readings ->
      map(split(readings.get(0).symbols, WORD), word -> readings)
    );
    List<Span> words = new ArrayList<>();
    for (int n = 0, first = 0; n < found.size(); n++) {
      List<Symbol> symbols = found.get(n);
      int limit =
        n + 1 < found.size() ? gap(last(symbols).step * step, (found.get(n + 1).get(0).step + 1) * step) : width;
      words.add(word(symbols, first, limit));
      weigh(last(words), symbols, rivals(owners.get(n), (double) first / step, (double) limit / step));
      first = limit;
    }
    return words;
  }

  /** The symbols of each match. */
  private static List<List<Symbol>> split(List<Symbol> symbols, Pattern pattern) {
    String text = textOf(symbols);
    List<List<Symbol>> parts = new ArrayList<>();
    for (Matcher match = pattern.matcher(text); match.find(); ) {
      parts.add(symbols.subList(text.codePointCount(0, match.start()), text.codePointCount(0, match.end())));
    }
    return parts;
  }

  /** The column between two words that has the least ink around it. */
  private int gap(int start, int end) {
    return lowestAt(
      start + 3,
      Math.min(Math.max(end - 3, start + 4), width - 3),
      x -> 4 * ink[x] + 3 * (ink[x - 1] + ink[x + 1]) + 2 * (ink[x - 2] + ink[x + 2]) + ink[x - 3] + ink[x + 3]
    );
  }

  private Span word(List<Symbol> symbols, int first, int limit) {
    double reach = seen.size.textHeight * (textOf(symbols).contains(UNREADABLE) ? 4 : 1.3); // Of ink beyond a step.
    int start = Math.max(first, (int) (symbols.get(0).step * step - reach));
    int end = Math.min(limit, (int) (last(symbols).step * step + reach));
    List<Integer> inked = new ArrayList<>();
    for (int x = start; x < end; x++) if (ink[x] > 0) inked.add(x);
    if (!inked.isEmpty()) {
      start = Math.max(start, inked.get(0) - 2);
      end = Math.min(end, last(inked) + 3);
    }
    Span word = span(symbols, start, end);
    List<List<Symbol>> parts = split(symbols, Spelling.SYLLABLE);
    for (int n = 0, from = start; n < parts.size(); n++) {
      boolean isLast = n + 1 == parts.size();
      int to = isLast
        ? end
        : (int) clamp(((last(parts.get(n)).step + parts.get(n + 1).get(0).step + 1) * step) / 2, start, end);
      word.syllables.add(span(parts.get(n), from, to));
      from = to;
    }
    return word;
  }

  private double peakOf(Symbol symbol) {
    int label = labels.indexOf(symbol.text);
    double[][] rows = seen.probabilities;
    return Math.max(rows[symbol.step][label], rows[Math.min(symbol.step + 1, rows.length - 1)][label]);
  }

  private Span span(List<Symbol> symbols, int start, int limit) {
    Span span = new Span();
    span.text = Spelling.cleanText(textOf(symbols));
    span.confidence = span.text.contains(UNREADABLE) ? 0 : least(symbols, this::peakOf);
    int end = Math.max(limit, start + 1);
    int top = seen.size.middle - seen.size.textHeight / 2;
    int bottom = seen.size.middle + seen.size.textHeight / 2;
    // Ink counts only while it joins the word, as the strip may hold parts of the lines above and below.
    while (hasInk(start, end, top - 4, top)) top--;
    while (hasInk(start, end, bottom, bottom + 4)) bottom++;
    List<Double> middles = new ArrayList<>();
    int lastBlock = Math.min((int) ((end * seen.spacing) / Recognition.BLOCK), seen.middles.length - 1);
    for (int n = Math.min((int) ((start * seen.spacing) / Recognition.BLOCK), lastBlock); n <= lastBlock; n++) {
      middles.add((double) seen.middles[n]);
    }
    double scale = seen.textHeight / seen.size.textHeight;
    span.left = seen.left + start * seen.spacing;
    span.right = seen.left + end * seen.spacing;
    span.top = least(middles, each -> each) + (top - seen.size.middle) * scale;
    span.bottom = most(middles, each -> each) + (bottom - seen.size.middle) * scale;
    span.baseline = middles.get(middles.size() / 2) + seen.textHeight / 2;
    return span;
  }

  /** What each reading has between two steps, with its share. */
  private static Map<String, Double> rivals(List<Reading> readings, double first, double end) {
    Map<String, Double> shares = new LinkedHashMap<>();
    for (Reading reading : readings) {
      List<Symbol> within = filter(reading.symbols, each -> first <= each.step + 0.5 && each.step + 0.5 < end);
      shares.merge(Spelling.cleanText(textOf(within)), reading.share, Double::sum);
    }
    return shares;
  }

  private void weigh(Span word, List<Symbol> symbols, Map<String, Double> rivals) {
    double share = clamp(rivals.getOrDefault(word.text, 0.0), floor, 1 - floor);
    double languageScore = Math.min(sum(symbols, each -> each.languageScore), 0);
    double[] evidence = { 1, Math.log(share / (1 - share)), word.confidence, languageScore, Math.log(symbols.size()) };
    double odds = 0;
    for (int n = 0; n < evidence.length; n++) odds += settings.confidence[n] * evidence[n];
    word.confidence = word.text.contains(UNREADABLE) ? 0 : (1 + Math.tanh(odds / 2)) / 2;
    // The alternatives share the doubt, and none comes out surer than the word itself.
    double scale = Math.min(word.confidence / share, (1 - word.confidence) / (1 - share));
    for (String text : sorted(rivals.keySet(), each -> -rivals.get(each))) {
      boolean isAWord = !text.isEmpty() && Spelling.mayFollow("", text.substring(0, 1)) && !text.contains(UNREADABLE);
      if (isAWord && !text.equals(word.text)) {
        word.alternatives.add(new Alternative(text, rounded(Math.min(rivals.get(text), share) * scale)));
      }
    }
  }
}
