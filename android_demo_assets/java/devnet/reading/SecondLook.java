package devnet.reading;

import static devnet.reading.Numbers.*;

import devnet.reading.Reading.Symbol;
import devnet.reading.Recognition.Recognised;
import devnet.reading.Search.Stretch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Stage 7: read a doubtful stretch again, stretched and slanted. The network's errors change with the view. */
final class SecondLook {

  private static final int GAP = 24; // Columns of paper between two views.
  private static final int OWN_CANDIDATES = 6;
  private static final int CANDIDATES_A_VIEW = 3;
  /** Of a label at a step, so that no single view can rule a text out. */
  private static final double LEAST_PROBABILITY = 1e-5;

  private SecondLook() {}

  /** The probabilities of each of the settings' views. They stand side by side, so that the network runs once. */
  static List<double[][]> viewsOf(Grey pixels, Recognition recognition) {
    int paper = Pixels.paperGrey(pixels);
    List<Grey> views = map(Arrays.asList(recognition.settings.views), view -> warped(pixels, view[0], view[1], paper));
    Grey sideBySide = Pixels.filled((int) sum(views, view -> view.width + GAP) - GAP, pixels.height, paper);
    List<Integer> ends = new ArrayList<>();
    int left = 0;
    for (Grey view : views) {
      Pixels.paste(view, sideBySide, left, 0);
      left += view.width + GAP;
      ends.add(left - GAP / 2);
    }
    List<List<double[]>> probabilities = map(views, view -> new ArrayList<>());
    for (Recognised piece : recognition.recognise(sideBySide)) {
      for (int step = 0; step < piece.probabilities.length; step++) {
        double column = columnOfStep(piece, step);
        probabilities.get(bisect(ends, end -> end <= column)).add(piece.probabilities[step]);
      }
    }
    return map(probabilities, rows -> rows.toArray(new double[0][]));
  }

  private static Grey warped(Grey pixels, double stretch, double slant, int paper) {
    Grey view = new Grey(Math.max(1, (int) (pixels.width * stretch)), pixels.height);
    for (int row = 0; row < view.height; row++) {
      double y = row + 0.5;
      for (int column = 0; column < view.width; column++) {
        double x = (column + 0.5) / stretch + slant * (y - view.height / 2.0);
        view.set(column, row, Pixels.sampled(pixels, x, y, paper));
      }
    }
    return view;
  }

  /** In the crop. A step that sees only the paper after the piece is at its last column. */
  private static double columnOfStep(Recognised piece, int step) {
    return Math.min(piece.left + (step + 0.5) * piece.step() * piece.spacing, piece.right - 1);
  }

  /** Every view proposes readings. Each is judged by all the views, and by the language with the text that follows. */
  static List<Reading> reconsidered(
    Stretch stretch,
    double[][] probabilities,
    List<double[][]> seenViews,
    String following,
    Search search
  ) {
    List<double[][]> views = map(seenViews, search::withinTheConstraint);
    Map<String, Reading> candidates = new LinkedHashMap<>();
    for (Reading reading : first(stretch.readings, OWN_CANDIDATES)) candidates.put(reading.text, reading);
    for (double[][] view : views) {
      for (Reading reading : first(search.readings(view, 0, view.length, stretch.before), CANDIDATES_A_VIEW)) {
        if (!reading.text.isEmpty()) candidates.putIfAbsent(reading.text, movedInto(stretch, reading));
      }
    }
    views.add(0, Arrays.copyOfRange(probabilities, stretch.first, stretch.end));
    List<Reading> weighed = new ArrayList<>();
    for (Reading reading : candidates.values()) {
      double likelihood = meanLikelihood(reading.text, views, search.labels);
      if (reading.text.isEmpty() || likelihood == 0) continue;
      double score = search.scoreOf(stretch.before.context, reading.text + " " + Search.openingOf(following));
      weighed.add(reading.withShare(likelihood * search.factor(score)));
    }
    return weighed.isEmpty() ? stretch.readings : Reading.merged(weighed);
  }

  /** Another view's steps are not the stretch's, so its symbols are spread over those of the best reading. */
  private static Reading movedInto(Stretch stretch, Reading reading) {
    List<Symbol> own = stretch.readings.get(0).symbols;
    int ownFirst = own.get(0).step;
    int first = reading.symbols.get(0).step;
    double scale = (double) (last(own).step - ownFirst) / Math.max(last(reading.symbols).step - first, 1);
    List<Symbol> symbols = map(reading.symbols, symbol -> symbol.at(ownFirst + (int) ((symbol.step - first) * scale)));
    return new Reading(symbols, reading.share, reading.context, reading.state);
  }

  /** The geometric mean over the views. Their steps do not line up, so they cannot be averaged. */
  private static double meanLikelihood(String text, List<double[][]> views, List<String> labels) {
    // A path goes through a blank, the first label, a blank, the second label, and so on.
    List<String> symbols = Spelling.symbolsOf(" " + text + " ");
    int[] states = new int[2 * symbols.size() + 1];
    Arrays.setAll(states, state -> state % 2 == 0 ? Search.BLANK : labels.indexOf(symbols.get(state / 2)));
    double product = 1;
    for (double[][] view : views) product *= Math.pow(likelihoodOf(states, view), 1.0 / views.size());
    return product;
  }

  /** CTC's forward sum. The text has a space at both ends, which the steps may hold or not. */
  private static double likelihoodOf(int[] states, double[][] probabilities) {
    double[] sums = new double[states.length];
    sums[0] = 1;
    sums[2] = 1; // After the first space.
    for (double[] row : probabilities) {
      for (int state = states.length - 1; state >= 0; state--) {
        int label = states[state];
        if (state >= 1) sums[state] += sums[state - 1];
        if (state >= 2 && label != Search.BLANK && label != states[state - 2]) sums[state] += sums[state - 2];
        sums[state] *= Math.max(row[label], LEAST_PROBABILITY);
      }
    }
    return Arrays.stream(sums, sums.length - 4, sums.length).sum();
  }
}
