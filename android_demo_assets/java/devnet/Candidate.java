package devnet;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** One possible reading of a picture. Uses no Android class. */
public final class Candidate {
  private static final float UNSURE_BELOW = 0.7f;

  public final String text;
  public final float confidence;

  private Candidate(String text, float confidence) {
    this.text = text;
    this.confidence = confidence;
  }

  public boolean isUnsure() {
    return confidence < UNSURE_BELOW;
  }

  /** The likeliest first. Empty for a picture with no ink, which the model marks with all zeros. */
  public static List<Candidate> rank(float[] probabilities, List<String> labels, int top) {
    if (probabilities.length != labels.size()) {
      throw new IllegalArgumentException("labels.txt does not belong to this model");
    }
    List<Candidate> ranked = new ArrayList<>();
    for (int i = 0; i < probabilities.length; i++) {
      if (probabilities[i] > 0) ranked.add(new Candidate(labels.get(i), probabilities[i]));
    }
    Collections.sort(ranked, (a, b) -> Float.compare(b.confidence, a.confidence));
    return ranked.subList(0, Math.min(top, ranked.size()));
  }
}
