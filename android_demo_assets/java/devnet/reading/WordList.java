package devnet.reading;

import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;

/** A user's own words, all equally likely. A state is the word so far, or null once it has left the list. */
final class WordList {

  private static final String ENDS_OF_A_WORD = ",.।॥?!:;)";
  /** How often one of the user's words ends in a given mark, against a space. */
  private static final double MARKED_END_SHARE = 0.1;

  /** A symbol's probability, and the state after it. */
  static final class Step {

    final double share;
    final String word;

    Step(double share, String word) {
      this.share = share;
      this.word = word;
    }
  }

  private final List<String> words;

  WordList(List<String> entries) {
    TreeSet<String> distinct = new TreeSet<>();
    for (String entry : entries) {
      for (String word : Spelling.cleanText(entry).split(" ")) distinct.add(word + " ");
    }
    distinct.remove(" ");
    words = new ArrayList<>(distinct);
  }

  boolean isEmpty() {
    return words.isEmpty();
  }

  private double count(String start) {
    String end = start + "\uffff";
    int before = Numbers.bisect(words, word -> word.compareTo(start) < 0);
    return Numbers.bisect(words, word -> word.compareTo(end) < 0) - before;
  }

  Step step(String start, String symbol) {
    boolean isSpace = symbol.equals(" ");
    double count = start == null ? 0 : count(start + symbol);
    if (count > 0) return new Step(count / count(start), isSpace ? "" : start + symbol);
    if (start != null && !start.isEmpty() && ENDS_OF_A_WORD.contains(symbol)) {
      return new Step((MARKED_END_SHARE * count(start + " ")) / count(start), "");
    }
    return new Step(0, isSpace ? "" : null);
  }
}
