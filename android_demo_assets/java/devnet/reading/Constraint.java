package devnet.reading;

/**
 * What the search may write: no sign without its letter, one script in a word, and one set of digits in a number. This
 * is the one way in which a reading is restricted: nothing is corrected afterwards.
 */
final class Constraint {

  static final class State {

    final String before;
    final String zero; // Of the set of digits in use.

    State(String before, String zero) {
      this.before = before;
      this.zero = zero;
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

  /** The zero of a digit's set, and nothing for any other symbol. */
  static String zeroOf(String symbol) {
    return "0123456789".contains(symbol) ? "0" : "०१२३४५६७८९".contains(symbol) ? "०" : "";
  }

  private static String scriptOf(String symbol) {
    char first = symbol.charAt(0);
    if (first < 128 && Character.isLetter(first)) return "latin";
    return (first >= 0x900 && first <= 0x963) || (first >= 0x971 && first <= 0x97f) ? "devanagari" : "";
  }

  /** Whether the symbol can stand anywhere at all. */
  boolean allows(String symbol) {
    if (symbol.equals(" ") || only == null) return !symbol.equals(" ") || !isOneWord;
    boolean isDigit = Character.isDigit(symbol.codePointAt(0));
    return only.equals("digits") ? isDigit || "-/.".contains(symbol) : !isDigit;
  }

  /** The state after the symbol, or null if it cannot stand here. */
  State step(State state, String symbol) {
    String zero = zeroOf(symbol);
    boolean isDoubled = state.before.equals(symbol) && (symbol.equals(" ") || symbol.equals(Spelling.UNREADABLE));
    boolean isMixed = differ(state.zero, zero) || differ(scriptOf(state.before), scriptOf(symbol));
    if (isDoubled || isMixed || !Spelling.mayFollow(state.before, symbol)) return null;
    return new State(symbol, symbol.equals(" ") && !"digits".equals(only) ? "" : zero.isEmpty() ? state.zero : zero);
  }

  private static boolean differ(String first, String second) {
    return !first.isEmpty() && !second.isEmpty() && !first.equals(second);
  }
}
