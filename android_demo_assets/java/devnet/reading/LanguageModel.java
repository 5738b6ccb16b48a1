package devnet.reading;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.Map;

/** The language model's file. */
final class LanguageModel {

  private static final String MAGIC = "DNLM";
  private static final int FORMAT = 3;
  private static final int HEADER_START = 12;
  private static final int HASHES = 4; // The bits that each known word sets.

  final Json header;
  final Map<String, Integer> numbers = new HashMap<>();
  final Map<String, Trie> tries = new HashMap<>();
  private final ByteBuffer content;
  private final int knownWords; // Where their Bloom filter starts.

  LanguageModel(ByteBuffer file) {
    content = file.duplicate().order(ByteOrder.LITTLE_ENDIAN);
    if (!Model.textIn(content, 0, 4).equals(MAGIC) || content.getInt(4) != FORMAT) {
      throw new IllegalArgumentException("the language model is not one of format " + FORMAT);
    }
    header = Json.parse(Model.textIn(content, HEADER_START, content.getInt(8)));
    for (String symbol : Spelling.symbolsOf(header.get("symbols").text)) numbers.put(symbol, numbers.size());
    int start = HEADER_START + content.getInt(8);
    for (Map.Entry<String, Json> nodes : header.get("nodes").fields.entrySet()) {
      int count = (int) nodes.getValue().number();
      tries.put(nodes.getKey(), new Trie(content, start, count));
      start += 4 * count;
    }
    knownWords = start;
    if (start + header.number("known_words") != content.limit()) {
      throw new IllegalArgumentException("the language model is cut short");
    }
  }

  /** By the word's FNV-1a hash. A model without a list knows every word. */
  boolean knows(String word) {
    long bitCount = 8L * (content.limit() - knownWords);
    if (bitCount == 0) return true;
    long hashed = 0x811C9DC5L;
    for (char symbol : word.toCharArray()) hashed = ((hashed ^ symbol) * 0x01000193L) & 0xFFFFFFFFL;
    long stride = (hashed >> 11) + 1;
    for (int number = 0; number < HASHES; number++) {
      int bit = (int) ((hashed + number * stride) % bitCount);
      if (((content.get(knownWords + bit / 8) >> (bit % 8)) & 1) == 0) return false;
    }
    return true;
  }
}
