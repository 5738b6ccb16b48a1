package devnet.reading;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Words that follow each other closely: a line, or a part of one that stands apart. */
public final class Segment {

  /** Points halfway between headline and baseline, in reading direction. */
  public final List<Point> middle;
  /** From the headline to the baseline. */
  public final double textHeight;
  public final double certainty;

  public Segment(List<Point> middle, double textHeight, double certainty) {
    this.middle = Collections.unmodifiableList(new ArrayList<>(middle));
    this.textHeight = textHeight;
    this.certainty = certainty;
  }

  /** From its start to its end. */
  Point span() {
    return Numbers.last(middle).minus(middle.get(0));
  }

  double length() {
    return span().length();
  }

  /** Its middle, moved down by so many text heights. */
  List<Point> beside(double depth) {
    Point down = span().unit().down();
    return Numbers.map(middle, point -> point.plus(down, depth * textHeight));
  }
}
