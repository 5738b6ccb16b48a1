package devnet;

/** One reading of a word. */
public final class Alternative {

  public final String text;
  public final double confidence;

  public Alternative(String text, double confidence) {
    this.text = text;
    this.confidence = confidence;
  }
}
