package devnet.reading;

import static devnet.reading.Numbers.*;

import devnet.Alternative;
import devnet.ReadOptions;
import devnet.reading.Recognition.Recognised;
import devnet.reading.Search.Stretch;
import devnet.reading.Words.Placed;
import devnet.reading.Words.Span;
import java.util.ArrayList;
import java.util.List;

/** Stages 5 to 8 together: from crops to words. What has been read so far is the context of the next crop. */
final class LineReader {

  private static final int MARGIN = 10; // Columns of the strip, beside the ink of a word that gets a second look.

  final Settings.OfLines settings;
  private final Recognition recognition;
  private final Search search;
  private final double[] weights;
  private final boolean isNepali;
  private Language.Context context;

  LineReader(Recognition recognition, LanguageModel model, ReadOptions options, boolean isOneWord) {
    this.recognition = recognition;
    settings = recognition.settings;
    isNepali = "ne".equals(options.language);
    WordList words = new WordList(options.words);
    Language language = new Language(
      model,
      options.language == null ? Language.ANY : options.language,
      words,
      settings
    );
    String only = isOneWord ? null : options.only;
    // A keyboard needs rivals even for a clear word, so its search follows far less likely texts.
    double floor = isOneWord ? Math.pow(settings.floor, 3) : settings.floor;
    search = new Search(recognition.labels, language, new Constraint(only, isOneWord), settings, floor);
    weights = weightsFor(only, options.language, words);
    context = language.start;
  }

  /** Those that were fitted for this way to read. */
  private double[] weightsFor(String only, String language, WordList words) {
    if ("digits".equals(only)) return settings.confidenceOfDigits;
    if (Language.NONE.equals(language)) return settings.confidenceWithoutLanguage;
    return words.isEmpty() ? settings.confidence : settings.confidenceWithOwnWords;
  }

  void startAfter(String text) {
    context = text.isEmpty() ? search.start.context : last(search.contextsAlong(search.start.context, text + " "));
  }

  List<Span> read(Grey crop) {
    List<Span> words = flatMap(recognition.recognise(crop), seen -> wordsOf(seen, crop));
    if (isNepali) words.forEach(LineReader::typeAsNepali);
    return words;
  }

  private List<Span> wordsOf(Recognised seen, Grey crop) {
    double[][] probabilities = search.withinTheConstraint(seen.probabilities);
    List<Stretch> stretches = search.stretches(
      probabilities,
      new Reading(new ArrayList<>(), 1, context, Constraint.START)
    );
    if (stretches.isEmpty()) return new ArrayList<>();
    Words cutter = new Words(seen, search.labels, weights, settings.inkLevel, search.floor);
    for (List<Placed> words : runsOf(cutter.placedWords(stretches), word -> word.stretch)) {
      int number = words.get(0).stretch;
      Stretch stretch = stretches.get(number);
      if (least(words, word -> cutter.confidenceOf(word, stretch.readings)) >= settings.secondLookBelow) continue;
      List<double[][]> views = SecondLook.viewsOf(cutOut(words, seen, crop), recognition);
      String following = number + 1 < stretches.size() ? stretches.get(number + 1).readings.get(0).text : "";
      stretch.readings = SecondLook.reconsidered(stretch, probabilities, views, following, search);
    }
    context = last(stretches).readings.get(0).context;
    return map(cutter.placedWords(stretches), word -> cutter.spanOf(word, stretches.get(word.stretch).readings));
  }

  private static Grey cutOut(List<Placed> words, Recognised seen, Grey crop) {
    int start = Math.max(words.get(0).first, words.get(0).inkStart - MARGIN);
    int end = Math.min(last(words).last, last(words).inkEnd + MARGIN);
    int left = Math.min(seen.left + (int) (start * seen.spacing), seen.right - 1);
    int right = Math.min(seen.left + (int) (end * seen.spacing), seen.right);
    return Pixels.columnsOf(crop, left, Math.max(right, left + 1));
  }

  private static void typeAsNepali(Span span) {
    span.text = asNepaliIsTyped(span.text);
    span.syllables.forEach(LineReader::typeAsNepali);
    span.alternatives.replaceAll(other -> new Alternative(asNepaliIsTyped(other.text), other.confidence));
  }

  /** Nepali has its eyelash ra as र् with a zero-width joiner, and Marathi as ऱ्. */
  private static String asNepaliIsTyped(String text) {
    return text.replace("ऱ्", "र्\u200d");
  }
}
