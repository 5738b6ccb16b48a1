package devnet;

import devnet.reading.Point;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;

/** A line that was read. */
public final class Line {

  public final String text;
  public final Box box;
  public final List<Point> outline;
  /** In reading direction. */
  public final List<Point> baseline;
  public final List<Word> words;
  /** Its block's place in the page, from 0. */
  public final int block;

  public Line(Box box, List<Point> outline, List<Point> baseline, List<Word> words, int block) {
    this.box = box;
    this.outline = Collections.unmodifiableList(outline);
    this.baseline = Collections.unmodifiableList(baseline);
    this.words = Collections.unmodifiableList(words);
    this.block = block;
    text = words
      .stream()
      .map(word -> word.text)
      .collect(Collectors.joining(" "));
  }
}
