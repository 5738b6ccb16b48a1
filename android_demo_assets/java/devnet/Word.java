package devnet;

import java.util.Collections;
import java.util.List;

/** A word that was read. One that is crossed out, or cannot be read, has the text U+FFFD. */
public final class Word {

  public final String text;
  public final double confidence;
  public final boolean unsure;
  public final Box box;
  public final List<Syllable> characters;
  /** Up to five other readings, best first. */
  public final List<Alternative> alternatives;

  public Word(
    String text,
    double confidence,
    boolean unsure,
    Box box,
    List<Syllable> characters,
    List<Alternative> alternatives
  ) {
    this.text = text;
    this.confidence = confidence;
    this.unsure = unsure;
    this.box = box;
    this.characters = Collections.unmodifiableList(characters);
    this.alternatives = Collections.unmodifiableList(alternatives);
  }
}
