package devnet.reading;

/**
 * What the search may write: no sign without its letter, one script in a word, and one set of digits in a number. This
 * is the one way in which a reading is restricted: nothing is corrected afterwards.
 */
final class Constraint {

  static final class State {

    final String last; // Symbol.
    final String digits; // The set that the number so far is written in, if there is one.

    State(String last, String digits) {
      this.last = last;
      this.digits = digits;
    }
  }

  static final State START = new State(" ", "");
  private final String only;
  private final boolean isOneWord;

  /** {@code only} is "digits", "letters" or null. */
  Constraint(String only, boolean isOneWord) {
    this.only = only;
    this.isOneWord = isOneWord;
  }

  private static String scriptOf(String symbol) {
    char first = symbol.charAt(0);
    if (first < 128 && Character.isLetter(first)) return "latin";
    return Spelling.isDevanagariLetter(symbol) ? "devanagari" : "";
  }

  /** Whether the symbol can stand anywhere at all. */
  boolean allows(String symbol) {
    if (symbol.equals(" ")) return !isOneWord;
    boolean isDigit = Character.isDigit(symbol.codePointAt(0));
    if ("digits".equals(only)) return isDigit || "-/.".contains(symbol);
    return !("letters".equals(only) && isDigit);
  }

  /** The state after the symbol, or null if it cannot stand here. */
  State step(State state, String symbol) {
    String digits = Spelling.digitSetOf(symbol);
    boolean isDoubled = symbol.equals(state.last) && (symbol.equals(" ") || symbol.equals(Spelling.UNREADABLE));
    boolean mixesDigits = areGivenAndDiffer(digits, state.digits);
    boolean mixesScripts = areGivenAndDiffer(scriptOf(symbol), scriptOf(state.last));
    if (isDoubled || mixesDigits || mixesScripts || !Spelling.mayFollow(state.last, symbol)) return null;
    if (symbol.equals(" ") && !"digits".equals(only)) return new State(symbol, "");
    return new State(symbol, digits.isEmpty() ? state.digits : digits);
  }

  private static boolean areGivenAndDiffer(String first, String second) {
    return !first.isEmpty() && !second.isEmpty() && !first.equals(second);
  }
}
