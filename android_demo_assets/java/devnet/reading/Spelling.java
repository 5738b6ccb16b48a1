package devnet.reading;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** How Devanagari is spelt in Unicode: its syllables, and which symbol may follow which. */
final class Spelling {

  static final String UNREADABLE = "\ufffd";
  static final String DIGITS = "०१२३४५६७८९";
  static final String LATIN_DIGITS = "0123456789";
  private static final String CONSONANT = "[\u0915-\u0939\u0978-\u097f]";
  private static final String VOWEL = "[\u0904-\u0914\u0960\u0961\u0972-\u0977]";
  private static final String VOWEL_SIGN = "[\u093a\u093b\u093e-\u094c\u094e\u094f\u0955-\u0957\u0962\u0963]";
  private static final String NUKTA = "\u093c";
  private static final String VIRAMA = "\u094d";
  private static final String NASAL = "[\u0901\u0902]";
  private static final String VISARGA = "\u0903";
  private static final String LETTER = CONSONANT + NUKTA + "?";
  private static final String SIGNS = anyOf(VIRAMA, VOWEL_SIGN) + "?" + anyOf(NASAL, VISARGA) + "*";
  private static final Pattern SYLLABLE = Pattern.compile(
    "(?s)" + anyOf(anyOf(LETTER + VIRAMA) + "*" + LETTER, VOWEL) + SIGNS + "|."
  );

  /** For each kind of sign, what it must come after. */
  private static final Pattern[][] AFTER = {
    { Pattern.compile(NUKTA), Pattern.compile(CONSONANT) },
    { Pattern.compile(anyOf(VIRAMA, VOWEL_SIGN)), Pattern.compile(anyOf(CONSONANT, NUKTA)) },
    { Pattern.compile(anyOf("\u0900", NASAL)), Pattern.compile(anyOf(CONSONANT, NUKTA, VOWEL, VOWEL_SIGN)) },
    { Pattern.compile(VISARGA), Pattern.compile(anyOf(CONSONANT, NUKTA, VOWEL, VOWEL_SIGN, NASAL)) },
  };

  /** Sequences that look like one symbol, each followed by that symbol. */
  private static final String[] LOOK_ALIKES = {
    "अाे", "ओ", "अाै", "औ", "आे", "ओ", "आै", "औ", "अा", "आ", "अो", "ओ", "अौ", "औ", "अॉ", "ऑ", "आॅ", "ऑ", "अॅ", "ॲ",
    "एे", "ऐ", "एॅ", "ऍ", "ाे", "ो", "ाै", "ौ", "ाॅ", "ॉ", "ॅं", "ँ", "र्\u200d", "ऱ्",
  };
  private static final Pattern SPACES = Pattern.compile("[\\s\\p{Z}\u0085]+");
  private static final Pattern INVISIBLE = Pattern.compile(
    "[\\p{Cf}\\p{Cc}\u034f\u115f\u1160\u2800\u3164\ufe00-\ufe0f\uffa0]"
  );

  private Spelling() {}

  private static String anyOf(String... patterns) {
    StringBuilder group = new StringBuilder("(?:" + patterns[0]);
    for (int n = 1; n < patterns.length; n++) group.append('|').append(patterns[n]);
    return group + ")";
  }

  /** False for a sign that would have no letter to carry it. */
  static boolean mayFollow(String before, String symbol) {
    for (Pattern[] rule : AFTER) {
      if (rule[0].matcher(symbol).matches()) return rule[1].matcher(before).matches();
    }
    return true;
  }

  /** Or one of a letter's signs. */
  static boolean isDevanagariLetter(String symbol) {
    char first = symbol.charAt(0);
    return (first >= 0x900 && first <= 0x963) || (first >= 0x971 && first <= 0x97f);
  }

  /** The ten digits that the text's first digit is among. Empty if it has none. */
  static String digitSetOf(String text) {
    for (char symbol : text.toCharArray()) {
      if (DIGITS.indexOf(symbol) >= 0) return DIGITS;
      if (LATIN_DIGITS.indexOf(symbol) >= 0) return LATIN_DIGITS;
    }
    return "";
  }

  static List<String> symbolsOf(String text) {
    List<String> symbols = new ArrayList<>();
    text.codePoints().forEach(point -> symbols.add(new String(Character.toChars(point))));
    return symbols;
  }

  static List<String> syllablesOf(String text) {
    List<String> syllables = new ArrayList<>();
    Matcher matcher = SYLLABLE.matcher(text);
    while (matcher.find()) syllables.add(matcher.group());
    return syllables;
  }

  /** NFC with single spaces and no invisible characters, and one spelling for what looks the same. */
  static String cleanText(String text) {
    String cleaned = text;
    for (int n = 0; n < LOOK_ALIKES.length; n += 2) cleaned = cleaned.replace(LOOK_ALIKES[n], LOOK_ALIKES[n + 1]);
    cleaned = INVISIBLE.matcher(SPACES.matcher(cleaned).replaceAll(" ")).replaceAll("");
    cleaned = Normalizer.normalize(cleaned, Normalizer.Form.NFC).trim();
    // Taking a character out can bring two spaces or two look-alikes together.
    return cleaned.equals(text) ? text : cleanText(cleaned);
  }
}
