package devnet.reading;

import java.nio.ByteBuffer;
import java.util.stream.IntStream;

/** A back-off model in breadth-first order. A state is a node: the longest known ending of the text so far. */
final class Trie {

  static final int ROOT = 0;
  /** For each stored byte. */
  private static final double[] SHARES = IntStream.range(0, 256)
    .mapToDouble(cost -> Math.exp(-cost / 12.0))
    .toArray();

  /** A symbol's probability, and the state after it. */
  static final class Step {

    final double share;
    final int node;

    Step(double share, int node) {
      this.share = share;
      this.node = node;
    }
  }

  private final ByteBuffer content;
  // Where each row starts in the content.
  private final int symbols;
  private final int costs;
  private final int backoffs;
  private final int[] firstChild;
  /** For each node that has been met, its longest ending that is a node too. 0 stands for one not yet met. */
  private final int[] shorterPlusOne;

  Trie(ByteBuffer content, int start, int count) {
    this.content = content;
    symbols = start;
    costs = start + 2 * count;
    backoffs = start + 3 * count;
    firstChild = new int[count + 1];
    firstChild[0] = 1;
    for (int node = 0; node < count; node++) firstChild[node + 1] = firstChild[node] + byteAt(start + count + node);
    shorterPlusOne = new int[count];
  }

  private int byteAt(int place) {
    return content.get(place) & 255;
  }

  Step step(int from, int symbol) {
    double share = 1;
    int node = from;
    int child = childOf(node, symbol);
    while (child < 0) {
      if (node == ROOT) return new Step(0, ROOT);
      share *= SHARES[byteAt(backoffs + node)];
      node = shorterPlusOne[node] - 1;
      child = childOf(node, symbol);
    }
    if (shorterPlusOne[child] == 0) {
      int shorter = node == ROOT ? ROOT : step(shorterPlusOne[node] - 1, symbol).node;
      shorterPlusOne[child] = shorter + 1;
    }
    return new Step(share * SHARES[byteAt(costs + child)], child);
  }

  private int childOf(int node, int symbol) {
    for (int child = firstChild[node]; child < firstChild[node + 1]; child++) {
      if (byteAt(symbols + child) == symbol) return child;
    }
    return -1;
  }
}
