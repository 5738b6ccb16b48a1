package devnet;

/** A syllable, a digit or a mark. Python calls it a character. */
public final class Syllable {

  public final String text;
  public final double confidence;
  public final boolean unsure;
  public final Box box;
  /** Its line's place in the page, from 0. */
  public final int line;

  public Syllable(String text, double confidence, boolean unsure, Box box, int line) {
    this.text = text;
    this.confidence = confidence;
    this.unsure = unsure;
    this.box = box;
    this.line = line;
  }
}
