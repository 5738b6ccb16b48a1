package devnet.reading;

import devnet.Alternative;
import devnet.ReadOptions;
import devnet.reading.Words.Span;
import java.util.ArrayList;
import java.util.List;

/** Stages 5 to 7 together: from crops to words. What has been read so far is the context of the next crop. */
final class LineReader {

  final Settings.OfLines settings;
  private final Recognition recognition;
  private final Search search;
  private final double floor;
  private final boolean isNepali;
  private Language.Context context;

  LineReader(Recognition recognition, Language.Stored model, ReadOptions options, Constraint constraint, double floor) {
    this.recognition = recognition;
    this.floor = floor;
    settings = recognition.settings;
    isNepali = "ne".equals(options.language);
    String name = options.language == null ? Language.ANY : options.language;
    Language language = new Language(model, name, options.words, settings.ownWordsShare);
    search = new Search(recognition.labels, language, constraint, settings, floor);
    context = language.start;
  }

  void startAfter(String text) {
    context = text.isEmpty() ? search.language.start : Numbers.last(search.contextsAfter(search.language.start, text));
  }

  List<Span> read(Grey crop) {
    List<Span> words = new ArrayList<>();
    for (Recognition.Recognised seen : recognition.recognise(crop)) {
      List<List<Search.Reading>> stretches = search.readings(seen.probabilities, context);
      if (!stretches.isEmpty()) context = Numbers.last(stretches).get(0).context;
      words.addAll(new Words(seen, recognition.labels, settings, floor).of(stretches));
    }
    if (isNepali) words.forEach(LineReader::typeAsNepali);
    return words;
  }

  /** Nepali has its eyelash ra as र् with a zero-width joiner, and Marathi as ऱ्. */
  private static void typeAsNepali(Span span) {
    span.text = span.text.replace("ऱ्", "र्\u200d");
    span.syllables.forEach(LineReader::typeAsNepali);
    span.alternatives.replaceAll(each -> new Alternative(each.text.replace("ऱ्", "र्\u200d"), each.confidence));
  }
}
