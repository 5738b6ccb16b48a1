package devnet;

import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;

/** Lines that belong together: a heading, a paragraph or a table. */
public final class Block {

  public final String text;
  public final Box box;
  public final List<Line> lines;

  public Block(Box box, List<Line> lines) {
    this.box = box;
    this.lines = Collections.unmodifiableList(lines);
    text = lines
      .stream()
      .map(line -> line.text)
      .collect(Collectors.joining("\n"));
  }
}
