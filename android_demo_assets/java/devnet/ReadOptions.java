package devnet;

import devnet.reading.FoundLine;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** How to read. Each method gives a changed copy, so options can be shared between threads. */
public final class ReadOptions {

  public final String only;
  public final String language;
  public final List<String> words;
  public final List<FoundLine> lines;
  public final String before;
  public final Consumer<Line> onLine;
  public final BooleanSupplier isCancelled;

  public ReadOptions() {
    this(null, null, Collections.emptyList(), null, "", line -> {}, () -> false);
  }

  private ReadOptions(
    String only,
    String language,
    List<String> words,
    List<FoundLine> lines,
    String before,
    Consumer<Line> onLine,
    BooleanSupplier isCancelled
  ) {
    this.only = only;
    this.language = language;
    this.words = words;
    this.lines = lines;
    this.before = before;
    this.onLine = onLine;
    this.isCancelled = isCancelled;
  }

  /** "digits" or "letters". */
  public ReadOptions only(String group) {
    return new ReadOptions(oneOf(group, "digits", "letters"), language, words, lines, before, onLine, isCancelled);
  }

  /** "hi", "mr", "ne", "sa", "en" or "none". By default, all help. */
  public ReadOptions language(String code) {
    return new ReadOptions(
      only,
      oneOf(code, "hi", "mr", "ne", "sa", "en", "none"),
      words,
      lines,
      before,
      onLine,
      isCancelled
    );
  }

  /** Names and terms to favour. */
  public ReadOptions words(Collection<String> own) {
    return new ReadOptions(only, language, copyOf(own), lines, before, onLine, isCancelled);
  }

  /** These are read in place of the lines that would be found, in their order. */
  public ReadOptions lines(Collection<FoundLine> marked) {
    return new ReadOptions(only, language, words, copyOf(marked), before, onLine, isCancelled);
  }

  /** For {@code suggest}: the text that the word follows. */
  public ReadOptions before(String text) {
    return new ReadOptions(only, language, words, lines, text, onLine, isCancelled);
  }

  /** It is given each line as soon as that is read, on the reading thread. */
  public ReadOptions onLine(Consumer<Line> listener) {
    return new ReadOptions(only, language, words, lines, before, listener, isCancelled);
  }

  /** It is asked before each run of a network. Interrupting the thread cancels too. */
  public ReadOptions cancelWhen(BooleanSupplier condition) {
    return new ReadOptions(only, language, words, lines, before, onLine, condition);
  }

  private static <T> List<T> copyOf(Collection<T> items) {
    return Collections.unmodifiableList(new ArrayList<>(items));
  }

  private static String oneOf(String value, String... choices) {
    if (value == null || Arrays.asList(choices).contains(value)) return value;
    throw new IllegalArgumentException(value + " is not one of " + Arrays.toString(choices));
  }
}
