package devnet.reading;

import static devnet.reading.Numbers.*;

import devnet.reading.Constraint.State;
import devnet.reading.Language.Context;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Stage 6: from probabilities to texts, by a CTC prefix beam search with the language model, under a constraint. */
final class Search {

  private static final int CARRIED = 4; // How many readings of a word the next word helps to choose among.

  static final class Symbol {

    final String text;
    final int step;
    final double languageScore; // The language model's log probability, with the bonus.

    Symbol(String text, int step, double languageScore) {
      this.text = text;
      this.step = step;
      this.languageScore = languageScore;
    }
  }

  /** One way to read a stretch of a line. */
  static final class Reading {

    final List<Symbol> symbols;
    final Context context;
    final State state;
    double share; // Of the probability of all the stretch's readings.

    Reading(List<Symbol> symbols, Context context, State state) {
      this.symbols = symbols;
      this.context = context;
      this.state = state;
    }
  }

  private static final class Prefix {

    List<Symbol> symbols = new ArrayList<>();
    int label;
    Context context;
    State state;
    double factor = 1;
    double inBlank; // The probability that its steps end in a blank,
    double inSymbol; // and in its last symbol.
    final Map<Integer, Prefix> children = new HashMap<>();
  }

  final Language language;
  private final List<String> labels;
  private final Constraint constraint;
  private final Settings.OfLines settings;
  private final double floor;
  private final boolean[] isAllowed;
  private final boolean[] isLetterOrDigit;

  Search(List<String> labels, Language language, Constraint constraint, Settings.OfLines settings, double floor) {
    this.labels = labels;
    this.language = language;
    this.constraint = constraint;
    this.settings = settings;
    this.floor = floor;
    isAllowed = new boolean[labels.size()];
    isLetterOrDigit = new boolean[labels.size()];
    for (int n = 0; n < labels.size(); n++) {
      isAllowed[n] = n == 0 || constraint.allows(labels.get(n));
      isLetterOrDigit[n] = n > 0 && Character.isLetterOrDigit(labels.get(n).codePointAt(0));
    }
  }

  static String textOf(List<Symbol> symbols) {
    StringBuilder text = new StringBuilder();
    for (Symbol each : symbols) text.append(each.text);
    return text.toString();
  }

  /** For each stretch between two sure spaces, its readings, best first. */
  List<List<Reading>> readings(double[][] seen, Context context) {
    double[][] probabilities = new double[seen.length][];
    for (int step = 0; step < seen.length; step++) probabilities[step] = withinTheConstraint(seen[step]);
    int space = labels.indexOf(" ");
    List<List<Reading>> stretches = new ArrayList<>();
    for (int first = 0, end = 0; end <= seen.length; end++) {
      if (end < seen.length && probabilities[end][space] <= settings.sureSpace) continue;
      Reading start = stretches.isEmpty() ? new Reading(null, context, Constraint.START) : last(stretches).get(0);
      List<Reading> found = readingsOf(probabilities, first, end, start);
      first = end + 1;
      if (found.get(0).symbols.isEmpty()) continue;
      if (!stretches.isEmpty()) chooseTogether(last(stretches), found);
      stretches.add(found);
    }
    return stretches;
  }

  private List<Reading> readingsOf(double[][] probabilities, int first, int end, Reading start) {
    Prefix root = new Prefix();
    root.context = start.context;
    root.state = start.state;
    root.inBlank = 1;
    List<Prefix> beam = listOf(root);
    boolean wasIdle = true;
    for (int step = first; step < end; step++) {
      double[] row = probabilities[step];
      List<Integer> choices = new ArrayList<>();
      for (int label = 1; label < row.length; label++) if (row[label] > floor) choices.add(label);
      choices = first(sorted(choices, label -> -row[label]), (int) settings.beam);
      if (!choices.isEmpty() || !wasIdle) beam = advanced(beam, step, row, choices);
      wasIdle = choices.isEmpty();
    }
    Map<String, Reading> found = new LinkedHashMap<>();
    for (Prefix prefix : beam) {
      boolean isOpen = !prefix.symbols.isEmpty() && !last(prefix.symbols).text.equals(" ");
      List<Symbol> symbols = isOpen ? prefix.symbols : first(prefix.symbols, Math.max(0, prefix.symbols.size() - 1));
      Context after = isOpen ? step(prefix.context, " ") : prefix.context;
      State state = constraint.step(prefix.state, " ");
      Reading reading = found.computeIfAbsent(textOf(symbols), text ->
        new Reading(symbols, after, state == null ? prefix.state : state)
      );
      reading.share += (prefix.inBlank + prefix.inSymbol) * prefix.factor * factor(isOpen ? scoreOf(after) : 0);
    }
    return normalised(found.values());
  }

  /** The beam one step later. Its first prefix is the best, and scores 1. */
  private List<Prefix> advanced(List<Prefix> beam, int step, double[] row, List<Integer> choices) {
    double blank = Math.max(row[0], floor * floor); // A sign with no letter to carry it must be able to vanish.
    double lowest = floor * Math.max(blank, choices.isEmpty() ? 0 : row[choices.get(0)]);
    Map<Prefix, double[]> following = new LinkedHashMap<>(); // What each will have in a blank, and in its symbol.
    for (Prefix prefix : beam) following.put(prefix, new double[] { (prefix.inBlank + prefix.inSymbol) * blank, 0 });
    for (Prefix prefix : beam) {
      double total = prefix.inBlank + prefix.inSymbol;
      for (int label : choices) {
        if (total * row[label] * prefix.factor < lowest) break;
        if (label == prefix.label) following.get(prefix)[1] += prefix.inSymbol * row[label];
        if (!prefix.children.containsKey(label)) prefix.children.put(label, extended(prefix, label, step));
        Prefix child = prefix.children.get(label);
        if (child == null) continue;
        double gain = (label == prefix.label ? prefix.inBlank : total) * row[label];
        double[] sums = following.computeIfAbsent(child, key -> new double[2]);
        // The symbol lies where most of its probability does, not where it was first thought of.
        if (gain > sums[0] + child.inSymbol) child.symbols = withSymbol(prefix, label, step, child.context);
        sums[1] += gain;
      }
    }
    for (Prefix prefix : beam) prefix.inBlank = prefix.inSymbol = 0;
    Map<Prefix, Double> scores = new LinkedHashMap<>();
    following.forEach((prefix, sums) -> scores.put(prefix, (sums[0] + sums[1]) * prefix.factor));
    List<Prefix> ranked = first(sorted(scores.keySet(), prefix -> -scores.get(prefix)), (int) settings.beam);
    double top = scores.get(ranked.get(0));
    List<Prefix> kept = filter(ranked, prefix -> scores.get(prefix) >= floor * top);
    for (Prefix prefix : kept) {
      prefix.inBlank = following.get(prefix)[0] / top;
      prefix.inSymbol = following.get(prefix)[1] / top;
    }
    return kept;
  }

  private Prefix extended(Prefix prefix, int label, int step) {
    Prefix child = new Prefix();
    child.state = constraint.step(prefix.state, labels.get(label));
    if (child.state == null) return null;
    child.label = label;
    child.context = step(prefix.context, labels.get(label));
    child.factor = prefix.factor * factor(scoreOf(child.context));
    child.symbols = withSymbol(prefix, label, step, child.context);
    return child;
  }

  private List<Symbol> withSymbol(Prefix prefix, int label, int step, Context after) {
    List<Symbol> symbols = new ArrayList<>(prefix.symbols);
    symbols.add(new Symbol(labels.get(label), step, scoreOf(after)));
    return symbols;
  }

  private Context step(Context context, String symbol) {
    return language.step(context, symbol, Math.exp(-settings.symbolBonus), Math.exp(-settings.mostCost));
  }

  private double scoreOf(Context after) {
    return Math.log(after.share) + settings.symbolBonus;
  }

  private double factor(double score) {
    return Math.exp(settings.languageWeight * score);
  }

  /** The context after each symbol of the text, and after a space at its end. */
  List<Context> contextsAfter(Context context, String text) {
    List<Context> contexts = new ArrayList<>();
    for (int symbol : (text + " ").codePoints().toArray()) {
      contexts.add(step(contexts.isEmpty() ? context : last(contexts), new String(Character.toChars(symbol))));
    }
    return contexts;
  }

  /** The search went on from the best reading before. Here the next best are tried with what follows too. */
  private void chooseTogether(List<Reading> before, List<Reading> found) {
    if (before.size() == 1) return;
    double[] earlier = new double[Math.min(before.size(), CARRIED)];
    double[] later = new double[Math.min(found.size(), CARRIED)];
    for (int n = 0; n < later.length; n++) {
      String text = textOf(found.get(n).symbols);
      List<Double> scores = map(first(before, CARRIED), each -> sum(contextsAfter(each.context, text), this::scoreOf));
      for (int m = 0; m < earlier.length; m++) {
        double joint = before.get(m).share * found.get(n).share * factor(scores.get(m) - scores.get(0));
        earlier[m] += joint;
        later[n] += joint;
      }
    }
    reweigh(before, earlier);
    reweigh(found, later);
  }

  /** Where a letter or digit that is not allowed was seen, the allowed ones share its probability. */
  private double[] withinTheConstraint(double[] row) {
    double[] kept = row.clone();
    double spare = 0;
    double allowed = 0;
    for (int label = 1; label < row.length; label++) {
      if (isAllowed[label]) allowed += isLetterOrDigit[label] ? row[label] + 1e-12 : 0;
      else if (isLetterOrDigit[label]) spare += row[label];
      else kept[0] += row[label];
    }
    for (int label = 1; label < row.length; label++) {
      if (!isAllowed[label]) kept[label] = 0;
      else if (isLetterOrDigit[label]) kept[label] += (row[label] + 1e-12) * (spare / allowed);
    }
    return kept;
  }

  private static List<Reading> normalised(Collection<Reading> readings) {
    List<Reading> ranked = sorted(readings, each -> -each.share);
    double total = sum(ranked, each -> each.share);
    for (Reading each : ranked) each.share /= total;
    return ranked;
  }

  /** The first few share what they had by these weights. */
  private static void reweigh(List<Reading> readings, double[] weights) {
    double scale = sum(first(readings, weights.length), each -> each.share) / Arrays.stream(weights).sum();
    for (int n = 0; n < weights.length; n++) readings.get(n).share = weights[n] * scale;
    readings.sort((a, b) -> Double.compare(b.share, a.share));
  }
}
