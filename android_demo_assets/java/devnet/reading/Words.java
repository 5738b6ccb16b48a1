package devnet.reading;

import static devnet.reading.Numbers.*;
import static devnet.reading.Reading.textOf;
import static devnet.reading.Spelling.UNREADABLE;
import static devnet.reading.Spelling.cleanText;

import devnet.Alternative;
import devnet.reading.Reading.Symbol;
import devnet.reading.Recognition.Recognised;
import devnet.reading.Search.Stretch;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/** Stage 8: cut a line's readings into words and syllables, each with its box, its confidence and its alternatives. */
final class Words {

  private static final int[] GAP_WINDOW = { 1, 2, 3, 4, 3, 2, 1 };
  private static final double TINY = 1e-4;
  /** Ink counts as a word's while no more rows than this part it from the rest. */
  private static final int JOINING_ROWS = 4;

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

  /** A word of a stretch, and its columns in the strip. */
  static final class Placed {

    List<Symbol> symbols;
    int stretch;
    int first; // Between the gaps on its two sides.
    int last;
    int inkStart;
    int inkEnd;
  }

  private final Recognised seen;
  private final List<String> labels;
  private final double[] weights;
  private final double inkLevel;
  private final double floor;
  private final int[] inkOfColumns;

  Words(Recognised seen, List<String> labels, double[] weights, double inkLevel, double floor) {
    this.seen = seen;
    this.labels = labels;
    this.weights = weights;
    this.inkLevel = inkLevel;
    this.floor = floor;
    inkOfColumns = new int[seen.stripWidth()];
    int reach = seen.size.textHeight / 3;
    for (int y = seen.size.middle - reach; y <= seen.size.middle + reach; y++) {
      for (int x = 0; x < inkOfColumns.length; x++) inkOfColumns[x] += isInk(x, y) ? 1 : 0;
    }
  }

  private boolean isInk(int x, int y) {
    return seen.strip[y * inkOfColumns.length + x] > inkLevel;
  }

  List<Placed> placedWords(List<Stretch> stretches) {
    List<Placed> words = new ArrayList<>();
    for (int number = 0; number < stretches.size(); number++) {
      Reading best = stretches.get(number).readings.get(0);
      for (List<Symbol> symbols : runsOf(best.symbols, symbol -> symbol.text.equals(" "))) {
        if (symbols.get(0).text.equals(" ")) continue;
        Placed word = new Placed();
        word.symbols = symbols;
        word.stretch = number;
        word.last = inkOfColumns.length;
        if (!words.isEmpty()) {
          word.first = gap(last(last(words).symbols), symbols.get(0));
          last(words).last = word.first;
        }
        words.add(word);
      }
    }
    words.forEach(this::findInkedColumns);
    return words;
  }

  /** The column between two words that has the least ink around it. */
  private int gap(Symbol left, Symbol right) {
    int size = GAP_WINDOW.length;
    int start = Math.min(left.step * seen.step(), inkOfColumns.length - size);
    int end = clamp((right.step + 1) * seen.step(), start + size, inkOfColumns.length);
    return lowestAt(start, end - size + 1, this::inkInTheWindowFrom) + size / 2;
  }

  private int inkInTheWindowFrom(int x) {
    int ink = 0;
    for (int offset = 0; offset < GAP_WINDOW.length; offset++) ink += GAP_WINDOW[offset] * inkOfColumns[x + offset];
    return ink;
  }

  private void findInkedColumns(Placed word) {
    double reach = seen.size.textHeight * (isStruck(word.symbols) ? 4 : 1.3); // Of ink beyond its symbol's step.
    int start = Math.max(word.first, (int) (word.symbols.get(0).step * seen.step() - reach));
    int end = Math.min(word.last, (int) (last(word.symbols).step * seen.step() + reach));
    List<Integer> inked = new ArrayList<>();
    for (int x = start; x < end; x++) {
      if (inkOfColumns[x] > 0) inked.add(x);
    }
    word.inkStart = inked.isEmpty() ? start : Math.max(start, inked.get(0) - 2);
    word.inkEnd = inked.isEmpty() ? end : Math.min(end, last(inked) + 3);
  }

  private static boolean isStruck(List<Symbol> symbols) {
    return textOf(symbols).contains(UNREADABLE);
  }

  double confidenceOf(Placed word, List<Reading> readings) {
    return confidenceAmong(word.symbols, rivalsOf(word, readings));
  }

  Span spanOf(Placed word, List<Reading> readings) {
    Span span = spanOf(word.symbols, word.inkStart, word.inkEnd);
    Map<String, Double> rivals = rivalsOf(word, readings);
    span.confidence = confidenceAmong(word.symbols, rivals);
    if (!Spelling.digitSetOf(span.text).isEmpty()) {
      Alternative other = inTheOtherDigits(word.symbols);
      rivals.merge(other.text, other.confidence * rivals.getOrDefault(span.text, 0.0), Math::max);
    }
    span.syllables = syllablesOf(word);
    span.alternatives = alternativesOf(span, rivals);
    return span;
  }

  /** The number as it would be in the other set, and the odds of that: the mean of its digits' odds. */
  private Alternative inTheOtherDigits(List<Symbol> symbols) {
    StringBuilder text = new StringBuilder();
    List<Double> logOdds = new ArrayList<>();
    for (Symbol symbol : symbols) {
      String digits = Spelling.digitSetOf(symbol.text);
      String otherDigits = digits.equals(Spelling.DIGITS) ? Spelling.LATIN_DIGITS : Spelling.DIGITS;
      List<String> others = filter(Spelling.symbolsOf(digits.isEmpty() ? "" : otherDigits), labels::contains);
      if (others.isEmpty()) {
        text.append(symbol.text);
        continue;
      }
      ToDoubleFunction<String> probability = digit -> probabilityAt(symbol.step, digit) + TINY;
      String other = best(others, probability);
      text.append(other);
      logOdds.add(Math.log(probability.applyAsDouble(other) / probability.applyAsDouble(symbol.text)));
    }
    double mean = sum(logOdds, Double::doubleValue) / Math.max(logOdds.size(), 1);
    return new Alternative(cleanText(text.toString()), Math.exp(mean));
  }

  private List<Span> syllablesOf(Placed word) {
    List<Symbol> symbols = word.symbols;
    List<Span> syllables = new ArrayList<>();
    int first = 0;
    int start = word.inkStart;
    for (String syllable : Spelling.syllablesOf(textOf(symbols))) {
      int next = first + syllable.codePointCount(0, syllable.length());
      int end = word.inkEnd;
      if (next < symbols.size()) {
        int halfway = ((symbols.get(next - 1).step + symbols.get(next).step + 1) * seen.step()) / 2;
        end = clamp(halfway, word.inkStart, word.inkEnd);
      }
      syllables.add(spanOf(symbols.subList(first, next), start, end));
      first = next;
      start = end;
    }
    return syllables;
  }

  /** Its confidence is that of its weakest symbol. */
  private Span spanOf(List<Symbol> symbols, int start, int limit) {
    int end = Math.max(limit, start + 1);
    double left = start * seen.spacing;
    double right = end * seen.spacing;
    int lastBlock = Math.min((int) (right / seen.size.block), seen.middles.length - 1);
    List<Double> middles = new ArrayList<>();
    for (int block = Math.min((int) (left / seen.size.block), lastBlock); block <= lastBlock; block++) {
      middles.add((double) seen.middles[block]);
    }
    double scale = seen.textHeight / seen.size.textHeight;
    Span span = new Span();
    span.text = cleanText(textOf(symbols));
    span.confidence = isStruck(symbols) ? 0 : weakest(symbols);
    span.left = seen.left + left;
    span.right = seen.left + right;
    span.top = least(middles, Double::doubleValue) + (topOfTheInk(start, end) - seen.size.middle) * scale;
    span.bottom = most(middles, Double::doubleValue) + (bottomOfTheInk(start, end) - seen.size.middle) * scale;
    span.baseline = middles.get(middles.size() / 2) + seen.textHeight / 2;
    return span;
  }

  // Ink counts only while it joins the word, as the strip may hold parts of the lines above and below.
  private int topOfTheInk(int start, int end) {
    int top = seen.size.middle - seen.size.textHeight / 2;
    while (hasInk(start, end, top - JOINING_ROWS, top)) top--;
    return top;
  }

  private int bottomOfTheInk(int start, int end) {
    int bottom = seen.size.middle + seen.size.textHeight / 2;
    while (hasInk(start, end, bottom, bottom + JOINING_ROWS)) bottom++;
    return bottom;
  }

  private boolean hasInk(int start, int end, int top, int bottom) {
    for (int y = Math.max(top, 0); y < Math.min(bottom, seen.size.height); y++) {
      for (int x = start; x < Math.min(end, inkOfColumns.length); x++) {
        if (isInk(x, y)) return true;
      }
    }
    return false;
  }

  private double probabilityAt(int step, String symbol) {
    int label = labels.indexOf(symbol);
    int next = Math.min(step + 1, seen.probabilities.length - 1);
    return Math.max(seen.probabilities[step][label], seen.probabilities[next][label]);
  }

  private double weakest(List<Symbol> symbols) {
    return least(symbols, symbol -> probabilityAt(symbol.step, symbol.text));
  }

  /** What each reading has in the word's place, with its share. */
  private Map<String, Double> rivalsOf(Placed word, List<Reading> readings) {
    Map<String, Double> shares = new LinkedHashMap<>();
    for (Reading reading : readings) {
      List<Symbol> inPlace = filter(reading.symbols, symbol -> {
        double column = (symbol.step + 0.5) * seen.step();
        return word.first <= column && column < word.last;
      });
      shares.merge(cleanText(textOf(inPlace)), reading.share, Double::sum);
    }
    return shares;
  }

  private double ownShare(String text, Map<String, Double> rivals) {
    return clamp(rivals.getOrDefault(text, 0.0), floor, 1 - floor);
  }

  private double confidenceAmong(List<Symbol> symbols, Map<String, Double> rivals) {
    if (isStruck(symbols)) return 0;
    double share = ownShare(cleanText(textOf(symbols)), rivals);
    double languageScore = sum(symbols, symbol -> symbol.languageScore);
    double[] evidence = {
      1,
      Math.log(share / (1 - share)),
      weakest(symbols),
      Math.min(languageScore, 0),
      Math.log(symbols.size()),
    };
    double odds = 0;
    for (int place = 0; place < evidence.length; place++) odds += weights[place] * evidence[place];
    return (1 + Math.tanh(odds / 2)) / 2;
  }

  /** They share the doubt, and none comes out surer than the word itself. */
  private List<Alternative> alternativesOf(Span word, Map<String, Double> rivals) {
    double ownShare = ownShare(word.text, rivals);
    double scale = Math.min(word.confidence / ownShare, (1 - word.confidence) / (1 - ownShare));
    List<Alternative> alternatives = new ArrayList<>();
    for (String other : sorted(rivals.keySet(), text -> -rivals.get(text))) {
      if (rivals.get(other) <= floor / 5 || other.isEmpty() || other.equals(word.text)) continue;
      if (!Spelling.mayFollow("", other.substring(0, 1)) || other.contains(UNREADABLE)) continue;
      alternatives.add(new Alternative(other, rounded(Math.min(rivals.get(other), ownShare) * scale)));
    }
    return alternatives;
  }
}
