package devnet.reading;

import static devnet.reading.Numbers.*;
import static devnet.reading.Spelling.digitSetOf;

import devnet.Alternative;
import devnet.Line;
import devnet.Syllable;
import devnet.Word;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** Stage 9: a page's sure numbers tell which set of digits its doubtful ones are in. १ looks like 9, and ७ like 6. */
final class DigitSets {

  private static final double SURE_OF_THE_SET = 0.97;

  private DigitSets() {}

  static List<Line> withThePagesDigits(List<Line> lines, Settings.OfLines settings) {
    List<String> sureSets = flatMap(lines, line -> map(line.words, DigitSets::sureSetOf));
    return map(lines, line -> {
      List<Word> words = map(line.words, word -> reweighed(word, sureSets, settings));
      return new Line(line.box, line.outline, line.baseline, words, line.block);
    });
  }

  private static List<Alternative> readingsOf(Word word) {
    List<Alternative> readings = listOf(new Alternative(word.text, word.confidence));
    readings.addAll(word.alternatives);
    return readings;
  }

  private static double totalOf(List<Alternative> readings) {
    return sum(readings, reading -> reading.confidence);
  }

  /** Empty for a word that is no number, and for one that may be of the other set. */
  private static String sureSetOf(Word word) {
    String digits = digitSetOf(word.text);
    if (digits.isEmpty() || word.unsure) return "";
    List<Alternative> readings = readingsOf(word);
    List<Alternative> ofItsSet = filter(readings, reading -> digitSetOf(reading.text).equals(digits));
    return totalOf(ofItsSet) > SURE_OF_THE_SET * totalOf(readings) ? digits : "";
  }

  /** The readings that are numbers share what they had anew, by how common their set is among the other numbers. */
  private static Word reweighed(Word word, List<String> sureSets, Settings.OfLines settings) {
    if (digitSetOf(word.text).isEmpty() || word.confidence == 0) return word;
    String ownSet = sureSetOf(word);
    ToDoubleFunction<Alternative> weight = number -> {
      String digits = digitSetOf(number.text);
      int others = Collections.frequency(sureSets, digits) - (digits.equals(ownSet) ? 1 : 0);
      return number.confidence * (others + settings.otherDigits);
    };
    List<Alternative> readings = readingsOf(word);
    List<Alternative> numbers = filter(readings, reading -> !digitSetOf(reading.text).isEmpty());
    double scale = totalOf(numbers) / sum(numbers, weight);
    for (Alternative number : numbers) {
      readings.set(
        readings.indexOf(number),
        new Alternative(number.text, rounded(weight.applyAsDouble(number) * scale))
      );
    }
    List<Alternative> ranked = sorted(readings, reading -> -reading.confidence);
    Alternative best = ranked.remove(0);
    boolean unsure = best.confidence < settings.unsureBelow;
    return new Word(best.text, best.confidence, unsure, word.box, charactersOf(word, best, unsure), ranked);
  }

  private static List<Syllable> charactersOf(Word word, Alternative best, boolean unsure) {
    if (best.text.equals(word.text)) return word.characters;
    List<Syllable> characters = new ArrayList<>();
    for (String text : Spelling.syllablesOf(best.text)) {
      Syllable old = word.characters.get(Math.min(characters.size(), word.characters.size() - 1));
      characters.add(new Syllable(text, best.confidence, unsure, old.box, old.line));
    }
    return characters;
  }
}
