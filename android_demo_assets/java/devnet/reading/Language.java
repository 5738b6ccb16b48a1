package devnet.reading;

import static devnet.reading.Numbers.*;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/**
 * The language model, set to one language or to any, with a user's own words. It is a mixture of character n-gram
 * models, and each counts by how well it has predicted the text so far.
 */
final class Language {

  static final String ANY = "all";
  static final String NONE = "none";
  private static final String STOPS = ".।";
  private static final double MOST_OWN_WEIGHT = 0.9999; // However long a listed word is, the text may still leave it.

  private static final class Voice {

    final Trie trie;
    final int node;
    final double weight;

    Voice(Trie trie, int node, double weight) {
      this.trie = trie;
      this.node = node;
      this.weight = weight;
    }
  }

  /** The text so far, as it bears on the next symbol. */
  static final class Context {

    double share; // The probability of the last symbol.
    private List<Voice> voices; // Their weights sum to 1.
    private String word = ""; // The Devanagari letters since the last symbol of another kind.
    private boolean isInANumber;
    private String ownWord = "";
    private double ownWeight; // Of the user's list, against all the tries together.

    private Context(double share, List<Voice> voices) {
      this.share = share;
      this.voices = voices;
    }
  }

  final Context start;
  private final LanguageModel model;
  private final Map<String, Integer> numbers;
  private final WordList words;
  private final Settings.OfLines settings;
  private final double usualShare;
  private final double leastShare;
  private final double switching;

  Language(LanguageModel model, String language, WordList words, Settings.OfLines settings) {
    this.model = model;
    this.words = words;
    this.settings = settings;
    usualShare = Math.exp(-settings.symbolBonus);
    leastShare = Math.exp(-settings.mostCost);
    switching = model.header.number("switching");
    Json priors = model.header.get("priors").fields.get(language);
    List<Voice> voices = new ArrayList<>();
    if (priors != null) {
      for (Map.Entry<String, Json> prior : priors.fields.entrySet()) {
        Trie trie = model.tries.get(prior.getKey());
        voices.add(new Voice(trie, trie.step(Trie.ROOT, model.numbers.get(" ")).node, prior.getValue().number()));
      }
    }
    numbers = voices.isEmpty() ? Collections.emptyMap() : model.numbers;
    start = new Context(1, voices);
    start.ownWeight = settings.ownWordsShare;
  }

  Context step(Context before, String symbol) {
    Context after = stepOfTheTries(before.voices, symbol);
    after.word = Spelling.isDevanagariLetter(symbol) ? before.word + symbol : "";
    if (!before.word.isEmpty() && after.word.isEmpty()) after.share = atTheEndOfAWord(after.share, before, symbol);
    after.isInANumber = !Spelling.digitSetOf(symbol).isEmpty();
    // A number may have any length.
    if (before.isInANumber && (after.isInANumber || symbol.equals(" "))) {
      after.share = Math.max(after.share, after.isInANumber ? usualShare / 10 : usualShare);
    }
    if (words.isEmpty()) return after;
    WordList.Step own = words.step(before.ownWord, symbol);
    after.share = (1 - before.ownWeight) * after.share + before.ownWeight * own.share;
    after.ownWord = own.word;
    double ownWeight = Math.min((before.ownWeight * own.share) / after.share, MOST_OWN_WEIGHT);
    after.ownWeight = "".equals(own.word) ? settings.ownWordsShare : ownWeight;
    return after;
  }

  private double atTheEndOfAWord(double ownShare, Context before, String symbol) {
    double share = ownShare;
    // People leave stops out, so the language alone must never put one in.
    if (STOPS.contains(symbol)) share = Math.min(share, usualShare * stepOfTheTries(before.voices, " ").share);
    return numbers.isEmpty() || model.knows(before.word) ? share : share * settings.unknownWordShare;
  }

  private Context stepOfTheTries(List<Voice> voices, String symbol) {
    // Any word may be crossed out, and any may follow it.
    if (symbol.equals(Spelling.UNREADABLE)) {
      return new Context(usualShare, map(voices, voice -> new Voice(voice.trie, Trie.ROOT, voice.weight)));
    }
    // It knows only that a digit stands here, and never which: it must not turn one number into another.
    String digits = Spelling.digitSetOf(symbol);
    Integer number = numbers.get(digits.isEmpty() ? symbol : digits.substring(0, 1));
    if (number == null) return new Context(usualShare, voices);
    List<Voice> stepped = map(voices, voice -> {
      Trie.Step own = voice.trie.step(voice.node, number);
      return new Voice(voice.trie, own.node, voice.weight * (own.share + leastShare));
    });
    double share = sum(stepped, voice -> voice.weight);
    List<Voice> likely = filter(stepped, voice -> voice.weight > settings.leastWeight * share);
    List<Voice> kept = map(likely, voice -> new Voice(voice.trie, voice.node, voice.weight / share));
    return new Context(digits.isEmpty() ? share : share / 10, symbol.equals(" ") ? withAllBack(kept) : kept);
  }

  /** After a space, the text may go on in another language. */
  private List<Voice> withAllBack(List<Voice> voices) {
    return map(start.voices, first -> {
      List<Voice> known = filter(voices, voice -> voice.trie == first.trie);
      Voice own = known.isEmpty() ? new Voice(first.trie, first.node, 0) : known.get(0);
      return new Voice(own.trie, own.node, own.weight + switching * (first.weight - own.weight));
    });
  }
}
