package devnet.reading;

import static devnet.reading.Numbers.*;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** One way to read a stretch of a line. */
final class Reading {

  static final class Symbol {

    final String text;
    final int step;
    final double languageScore; // The language model's log probability, with the bonus.

    Symbol(String text, int step, double languageScore) {
      this.text = text;
      this.step = step;
      this.languageScore = languageScore;
    }

    Symbol at(int otherStep) {
      return new Symbol(text, otherStep, languageScore);
    }
  }

  final List<Symbol> symbols;
  final String text;
  final double share; // Of the probability of all the stretch's readings.
  final Language.Context context;
  final Constraint.State state;

  Reading(List<Symbol> symbols, double share, Language.Context context, Constraint.State state) {
    this.symbols = symbols;
    this.share = share;
    this.context = context;
    this.state = state;
    text = textOf(symbols);
  }

  Reading withShare(double otherShare) {
    return new Reading(symbols, otherShare, context, state);
  }

  static String textOf(List<Symbol> symbols) {
    StringBuilder text = new StringBuilder();
    for (Symbol symbol : symbols) text.append(symbol.text);
    return text.toString();
  }

  /** One for each text, best first, with shares that sum to 1. */
  static List<Reading> merged(List<Reading> readings) {
    double total = sum(readings, reading -> reading.share);
    Map<String, Reading> byText = new LinkedHashMap<>();
    for (Reading reading : readings) {
      Reading scaled = reading.withShare(reading.share / total);
      byText.merge(reading.text, scaled, (first, later) -> first.withShare(first.share + later.share));
    }
    return sorted(byText.values(), reading -> -reading.share);
  }
}
