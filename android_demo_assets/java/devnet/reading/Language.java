package devnet.reading;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;

/**
 * The language model, set to one language or to any, with a user's own words. It is a mixture of character n-gram
 * models, and each counts by how well it has predicted the text so far.
 */
final class Language {

  static final String ANY = "all";
  private static final int FORMAT = 2;
  private static final double[] SHARES = new double[256]; // For each stored byte.

  static {
    Arrays.setAll(SHARES, cost -> Math.exp(-cost / 12.0));
  }

  /** A back-off model in breadth-first order. A state is a node: the longest known ending of the text so far. */
  private static final class Trie {

    private final ByteBuffer content;
    private final int start;
    private final int count;
    private final int[] firstChild;
    private final int[] shorter; // Each node without its first symbol. Filled in as nodes are met.
    /** The probability of the last step's symbol. */
    double share;

    Trie(ByteBuffer content, int start, int count) {
      this.content = content;
      this.start = start;
      this.count = count;
      shorter = new int[count];
      firstChild = new int[count + 1];
      firstChild[0] = 1;
      for (int node = 0; node < count; node++) firstChild[node + 1] = firstChild[node] + stored(1, node);
    }

    /** The rows are symbols, numbers of children, costs and back-off costs. */
    private int stored(int row, int node) {
      return content.get(start + row * count + node) & 255;
    }

    /** The state after the symbol. */
    int step(int node, int symbol) {
      share = 0;
      int backed = node > 0 ? step(shorter[node], symbol) : 0;
      for (int child = firstChild[node]; child < firstChild[node + 1]; child++) {
        if (stored(0, child) != symbol) continue;
        shorter[child] = backed;
        share = SHARES[stored(2, child)];
        return child;
      }
      share *= SHARES[stored(3, node)];
      return backed;
    }
  }

  /** The file, which stays where it is mapped. */
  static final class Stored {

    private final Json header;
    private final Map<String, Integer> numbers = new HashMap<>();
    private final Map<String, Trie> tries = new HashMap<>();

    Stored(ByteBuffer file) {
      ByteBuffer content = file.duplicate().order(ByteOrder.LITTLE_ENDIAN);
      if (!Model.textIn(content, 0, 4).equals("DNLM") || content.getInt(4) != FORMAT) {
        throw new IllegalArgumentException("the language model is not one of format " + FORMAT);
      }
      header = Json.parse(Model.textIn(content, 12, content.getInt(8)));
      for (char symbol : header.get("symbols").text.toCharArray()) numbers.put(String.valueOf(symbol), numbers.size());
      int start = 12 + content.getInt(8);
      for (Map.Entry<String, Json> each : header.get("nodes").fields.entrySet()) {
        int count = (int) each.getValue().number();
        if (start + 4L * count > content.limit()) throw new IllegalArgumentException("the language model is cut short");
        tries.put(each.getKey(), new Trie(content, start, count));
        start += 4 * count;
      }
    }
  }

  static final class Context {

    int[] nodes;
    double[] weights; // Of each trie. They sum to 1.
    String ownWord; // The word so far, or null once it has left the user's list.
    double ownWeight; // Of the user's list, against all the tries together.
    double share; // The probability of the symbol that led here.
  }

  final Context start = new Context();
  private final List<Trie> tries;
  private final double[] priors;
  private final Map<String, Integer> numbers;
  private final double switching;
  private final List<String> words; // Sorted, each with a space at its end, and all equally likely.
  private final double ownShare;

  Language(Stored model, String language, List<String> entries, double ownShare) {
    Json chosen = model.header.get("priors").fields.get(language);
    Map<String, Json> named = chosen == null ? Collections.emptyMap() : chosen.fields;
    tries = Numbers.map(named.keySet(), model.tries::get);
    priors = named.values().stream().mapToDouble(Json::number).toArray();
    numbers = tries.isEmpty() ? Collections.emptyMap() : model.numbers;
    switching = model.header.number("switching");
    List<String> single = Numbers.flatMap(entries, entry -> Arrays.asList(Spelling.cleanText(entry).split(" ")));
    words = new ArrayList<>(
      new TreeSet<>(Numbers.map(Numbers.filter(single, word -> !word.isEmpty()), word -> word + " "))
    );
    this.ownShare = ownShare;
    start.nodes = tries
      .stream()
      .mapToInt(trie -> trie.step(0, numbers.get(" ")))
      .toArray();
    start.weights = priors;
    start.ownWord = "";
    start.ownWeight = ownShare;
  }

  /** The context after the symbol. A symbol that the model lacks gets the probability {@code usual}. */
  Context step(Context before, String symbol, double usual, double lowest) {
    Context after = new Context();
    after.nodes = before.nodes.clone();
    after.weights = before.weights.clone();
    after.share = usual;
    // It knows only that a digit stands here, and never which: it must not turn one number into another.
    String zero = Constraint.zeroOf(symbol);
    Integer number = numbers.get(zero.isEmpty() ? symbol : zero);
    if (symbol.equals(Spelling.UNREADABLE)) {
      Arrays.fill(after.nodes, 0); // Any word may be crossed out, and any may follow it.
    } else if (number != null) {
      double total = 0;
      for (int n = 0; n < priors.length; n++) {
        after.nodes[n] = tries.get(n).step(before.nodes[n], number);
        after.weights[n] *= tries.get(n).share + lowest;
        total += after.weights[n];
      }
      double change = symbol.equals(" ") ? switching : 0;
      for (int n = 0; n < priors.length; n++) after.weights[n] =
        after.weights[n] * ((1 - change) / total) + change * priors[n];
      after.share = zero.isEmpty() ? total : total / 10;
    }
    if (!words.isEmpty()) mixInOwnWords(before, symbol, after);
    return after;
  }

  private void mixInOwnWords(Context before, String symbol, Context after) {
    String word = before.ownWord;
    double count = word == null ? 0 : count(word + symbol);
    double own = count > 0 ? count / count(word) : 0;
    after.ownWord = symbol.equals(" ") ? "" : count > 0 ? word + symbol : null;
    if (word != null && !word.isEmpty() && count == 0 && ",.।॥?!:;)".contains(symbol)) {
      own = count(word + " ") / count(word) / 10;
      after.ownWord = "";
    }
    after.share = (1 - before.ownWeight) * after.share + before.ownWeight * own;
    after.ownWeight = "".equals(after.ownWord) ? ownShare : (before.ownWeight * own) / after.share;
  }

  private double count(String beginning) {
    String beyond = beginning + Character.MAX_VALUE;
    return (
      Numbers.bisect(words, word -> word.compareTo(beyond) < 0) -
      Numbers.bisect(words, word -> word.compareTo(beginning) < 0)
    );
  }
}
