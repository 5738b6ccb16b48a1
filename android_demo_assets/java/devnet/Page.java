package devnet;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** What was read from a picture. */
public final class Page {

  public final String text;
  public final List<Line> lines;
  public final int width;
  public final int height;
  /** Of the writing, in degrees clockwise. */
  public final double angle;
  /** In reading order. */
  public final List<Block> blocks;
  public final List<String> warnings;
  /** The time that each stage took. */
  public final Map<String, Double> milliseconds;

  public Page(
    int width,
    int height,
    double angle,
    List<Block> blocks,
    List<String> warnings,
    Map<String, Double> milliseconds
  ) {
    this.width = width;
    this.height = height;
    this.angle = angle;
    this.blocks = Collections.unmodifiableList(blocks);
    this.warnings = Collections.unmodifiableList(warnings);
    this.milliseconds = Collections.unmodifiableMap(milliseconds);
    text = blocks
      .stream()
      .map(block -> block.text)
      .collect(Collectors.joining("\n"));
    lines = Collections.unmodifiableList(
      blocks
        .stream()
        .flatMap(block -> block.lines.stream())
        .collect(Collectors.toList())
    );
  }
}
