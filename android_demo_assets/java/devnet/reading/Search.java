package devnet.reading;

import static devnet.reading.Numbers.*;

import devnet.reading.Language.Context;
import devnet.reading.Reading.Symbol;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Stage 6: from probabilities to texts, by a CTC prefix beam search with the language model, under a constraint. */
final class Search {

  static final int BLANK = 0; // The label.
  private static final int CARRIED = 4; // How many readings of a word the next word helps to choose among,
  private static final double LEAST_CARRIED = 0.02; // if they have this share against the best.
  private static final int OPENING = 4;

  /** The steps between two sure spaces. */
  static final class Stretch {

    int first;
    int end;
    List<Reading> readings; // Best first.
    Reading before; // What the search went on from.
  }

  /** The start of a text. */
  private static final class Prefix {

    List<Symbol> symbols = new ArrayList<>();
    int label = BLANK; // Of the last symbol.
    Context context;
    Constraint.State state;
    double languageFactor = 1;
    final Map<Integer, Prefix> longer = new HashMap<>(); // By the next label. Null if it cannot follow.
  }

  /** The probability of all the ways in which the steps so far spell one prefix, by how they end. */
  private static final class Paths {

    final Prefix prefix;
    double inBlank;
    double inSymbol;

    Paths(Prefix prefix) {
      this.prefix = prefix;
    }

    double total() {
      return inBlank + inSymbol;
    }

    double score() {
      return total() * prefix.languageFactor;
    }
  }

  final List<String> labels;
  final Reading start;
  final double floor;
  private final Language language;
  private final Constraint constraint;
  private final Settings.OfLines settings;
  private final boolean[] isAllowed;
  private final boolean[] isLetterOrDigit;
  private boolean allowsAll = true;

  Search(List<String> labels, Language language, Constraint constraint, Settings.OfLines settings, double floor) {
    this.labels = labels;
    this.language = language;
    this.constraint = constraint;
    this.settings = settings;
    this.floor = floor;
    start = new Reading(new ArrayList<>(), 1, language.start, Constraint.START);
    isAllowed = new boolean[labels.size()];
    isLetterOrDigit = new boolean[labels.size()];
    isAllowed[BLANK] = true;
    for (int label = BLANK + 1; label < labels.size(); label++) {
      isAllowed[label] = constraint.allows(labels.get(label));
      isLetterOrDigit[label] = Character.isLetterOrDigit(labels.get(label).codePointAt(0));
      allowsAll &= isAllowed[label];
    }
  }

  /** Those that hold any text. The probabilities must be {@link #withinTheConstraint}. */
  List<Stretch> stretches(double[][] probabilities, Reading before) {
    int space = labels.indexOf(" ");
    List<Stretch> stretches = new ArrayList<>();
    int first = 0;
    for (int end = 0; end <= probabilities.length; end++) {
      if (end < probabilities.length && probabilities[end][space] <= settings.sureSpace) continue;
      Stretch stretch = new Stretch();
      stretch.first = first;
      stretch.end = end;
      stretch.before = stretches.isEmpty() ? before : last(stretches).readings.get(0);
      stretch.readings = readings(probabilities, first, end, stretch.before);
      first = end + 1;
      if (stretch.readings.get(0).symbols.isEmpty()) continue;
      if (!stretches.isEmpty()) chooseTogether(last(stretches), stretch);
      stretches.add(stretch);
    }
    return stretches;
  }

  /** Best first. */
  List<Reading> readings(double[][] probabilities, int first, int end, Reading before) {
    Prefix empty = new Prefix();
    empty.context = before.context;
    empty.state = before.state;
    Map<Prefix, Paths> beam = new LinkedHashMap<>(); // Best first.
    beam.computeIfAbsent(empty, Paths::new).inBlank = 1;
    boolean wasIdle = true;
    for (int step = first; step < end; step++) {
      List<Integer> choices = choicesIn(probabilities[step]);
      // A second step of nothing but blank changes no share.
      if (!choices.isEmpty() || !wasIdle) beam = pruned(advanced(beam, step, probabilities[step], choices));
      wasIdle = choices.isEmpty();
    }
    return Reading.merged(map(beam.values(), this::closed));
  }

  /** The labels that are worth trying, likeliest first. */
  private List<Integer> choicesIn(double[] row) {
    List<Integer> choices = new ArrayList<>();
    for (int label = BLANK + 1; label < row.length; label++) {
      if (row[label] > floor) choices.add(label);
    }
    return first(sorted(choices, label -> -row[label]), settings.beam);
  }

  /** Each prefix stays as it is, by a blank or by its last symbol again, or grows by one of the choices. */
  private Map<Prefix, Paths> advanced(Map<Prefix, Paths> beam, int step, double[] row, List<Integer> choices) {
    // A sign with no letter to carry it must be able to vanish, so a blank is never 0.
    double blank = Math.max(row[BLANK], floor * floor);
    double least = floor * Math.max(blank, choices.isEmpty() ? 0 : row[choices.get(0)]);
    Map<Prefix, Paths> following = new LinkedHashMap<>();
    for (Paths paths : beam.values())
      following.computeIfAbsent(paths.prefix, Paths::new).inBlank = paths.total() * blank;
    for (Paths paths : beam.values()) {
      Prefix prefix = paths.prefix;
      for (int label : choices) {
        if (paths.score() * row[label] < least) break;
        boolean isRepeat = label == prefix.label;
        if (isRepeat) following.get(prefix).inSymbol += paths.inSymbol * row[label];
        if (!prefix.longer.containsKey(label)) prefix.longer.put(label, extended(prefix, label, step));
        Prefix longer = prefix.longer.get(label);
        if (longer == null) continue;
        double gain = (isRepeat ? paths.inBlank : paths.total()) * row[label];
        Paths grown = following.computeIfAbsent(longer, Paths::new);
        if (gain > grown.inBlank + (beam.containsKey(longer) ? beam.get(longer).inSymbol : 0)) {
          // The symbol lies where most of its probability does, not where it was first thought of.
          longer.symbols = withOneMore(prefix.symbols, last(longer.symbols).at(step));
        }
        grown.inSymbol += gain;
      }
    }
    return following;
  }

  /** The best few, scaled so that the very best scores 1. */
  private Map<Prefix, Paths> pruned(Map<Prefix, Paths> beam) {
    List<Paths> ranked = first(sorted(beam.values(), paths -> -paths.score()), settings.beam);
    double best = ranked.get(0).score();
    Map<Prefix, Paths> kept = new LinkedHashMap<>();
    for (Paths paths : ranked) {
      if (paths.score() < floor * best) break;
      paths.inBlank /= best;
      paths.inSymbol /= best;
      kept.put(paths.prefix, paths);
    }
    return kept;
  }

  private Prefix extended(Prefix prefix, int label, int step) {
    String text = labels.get(label);
    Prefix longer = new Prefix();
    longer.state = constraint.step(prefix.state, text);
    if (longer.state == null) return null;
    longer.label = label;
    longer.context = language.step(prefix.context, text);
    double score = scoreOf(longer.context);
    longer.symbols = withOneMore(prefix.symbols, new Symbol(text, step, score));
    longer.languageFactor = prefix.languageFactor * factor(score);
    return longer;
  }

  private static List<Symbol> withOneMore(List<Symbol> symbols, Symbol symbol) {
    List<Symbol> longer = new ArrayList<>(symbols);
    longer.add(symbol);
    return longer;
  }

  /** With the space after it, which is no symbol of the reading. */
  private Reading closed(Paths paths) {
    Prefix prefix = paths.prefix;
    Constraint.State afterSpace = constraint.step(prefix.state, " ");
    Constraint.State state = afterSpace == null ? prefix.state : afterSpace;
    if (prefix.symbols.isEmpty()) return new Reading(prefix.symbols, paths.score(), prefix.context, state);
    if (last(prefix.symbols).text.equals(" ")) {
      return new Reading(first(prefix.symbols, prefix.symbols.size() - 1), paths.score(), prefix.context, state);
    }
    Context context = language.step(prefix.context, " ");
    return new Reading(prefix.symbols, paths.score() * factor(scoreOf(context)), context, state);
  }

  /** Of the symbol that led to it. */
  private double scoreOf(Context context) {
    return Math.log(context.share) + settings.symbolBonus;
  }

  double scoreOf(Context context, String text) {
    return sum(contextsAlong(context, text), this::scoreOf);
  }

  /** One after each symbol. */
  List<Context> contextsAlong(Context context, String text) {
    List<Context> contexts = new ArrayList<>();
    for (String symbol : Spelling.symbolsOf(text)) {
      contexts.add(language.step(contexts.isEmpty() ? context : last(contexts), symbol));
    }
    return contexts;
  }

  double factor(double languageScore) {
    return Math.exp(settings.languageWeight * languageScore);
  }

  /** The search went on from the best earlier reading. Here the next best are tried with what follows too. */
  private void chooseTogether(Stretch earlier, Stretch later) {
    List<Reading> firsts = worthCarrying(earlier.readings);
    if (firsts.size() == 1) return;
    List<Reading> seconds = worthCarrying(later.readings);
    double[] ofFirsts = new double[firsts.size()];
    double[] ofSeconds = new double[seconds.size()];
    for (int column = 0; column < seconds.size(); column++) {
      Reading second = seconds.get(column);
      List<Double> scores = map(firsts, reading -> scoreOf(reading.context, openingOf(second.text)));
      for (int row = 0; row < firsts.size(); row++) {
        double joint = firsts.get(row).share * second.share * factor(scores.get(row) - scores.get(0));
        ofFirsts[row] += joint;
        ofSeconds[column] += joint;
      }
    }
    earlier.readings = reweighed(earlier.readings, ofFirsts);
    later.readings = reweighed(later.readings, ofSeconds);
  }

  private static List<Reading> worthCarrying(List<Reading> readings) {
    return filter(first(readings, CARRIED), reading -> reading.share >= LEAST_CARRIED * readings.get(0).share);
  }

  /** As much of a text as the word before it bears on. */
  static String openingOf(String text) {
    return text.isEmpty() ? "" : (text + " ").substring(0, Math.min(OPENING, text.length() + 1));
  }

  /** The first few share what they had by these weights. */
  private static List<Reading> reweighed(List<Reading> readings, double[] weights) {
    double scale = sum(first(readings, weights.length), reading -> reading.share) / Arrays.stream(weights).sum();
    List<Reading> changed = new ArrayList<>(readings);
    for (int place = 0; place < weights.length; place++) {
      changed.set(place, readings.get(place).withShare(weights[place] * scale));
    }
    return Reading.merged(changed);
  }

  double[][] withinTheConstraint(double[][] probabilities) {
    return allowsAll
      ? probabilities
      : Arrays.stream(probabilities)
          .map(this::allowedPart)
          .toArray(double[][]::new);
  }

  /** Where a letter or digit that is not allowed was seen, the allowed ones share its probability. */
  private double[] allowedPart(double[] row) {
    double[] kept = new double[row.length];
    List<Integer> heirs = new ArrayList<>();
    double spare = 0;
    for (int label = 0; label < row.length; label++) {
      if (isAllowed[label]) kept[label] += row[label];
      else if (isLetterOrDigit[label]) spare += row[label];
      else kept[BLANK] += row[label];
      if (isAllowed[label] && isLetterOrDigit[label]) heirs.add(label);
    }
    double total = sum(heirs, label -> row[label] + 1e-12);
    for (int label : heirs) kept[label] += ((row[label] + 1e-12) * spare) / total;
    return kept;
  }
}
