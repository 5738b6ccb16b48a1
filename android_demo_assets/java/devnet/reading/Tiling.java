package devnet.reading;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;

/** Which parts of a level the detector must see: those with ink that no line of a coarser level explains. */
final class Tiling {

  private static final int CELL = 8; // Pixels of the level that is to be searched.
  private static final int SIDE = CELL / 2; // Of a cell, in the next coarser level.
  private static final int MOST_DETAIL = 2 * 255 * SIDE * SIDE;

  /** With its margin, so it may reach beyond the picture. */
  static final class Tile {

    final int left;
    final int top;
    final int height;
    final int width;

    Tile(int left, int top, int height, int width) {
      this.left = left;
      this.top = top;
      this.height = height;
      this.width = width;
    }
  }

  private final int rows;
  private final int columns;
  private final boolean[][] isWanted;
  private final Settings.OfPages settings;

  /** All cells are wanted at first. */
  Tiling(Grey level, Settings.OfPages settings) {
    this.settings = settings;
    rows = (level.height + CELL - 1) / CELL;
    columns = (level.width + CELL - 1) / CELL;
    isWanted = new boolean[rows][columns];
    for (boolean[] row : isWanted) Arrays.fill(row, true);
  }

  /** By the next coarser level's diagonal detail. Level and upright rules have none, and nor has uneven light. */
  void keepInkedCells(Grey coarser) {
    int[] sums = new int[rows * columns];
    for (int y = 0; y < coarser.height - 1; y++) {
      for (int x = 0; x < coarser.width - 1; x++) {
        int detail = coarser.at(x + 1, y + 1) - coarser.at(x + 1, y) - coarser.at(x, y + 1) + coarser.at(x, y);
        sums[(y / SIDE) * columns + x / SIDE] += Math.abs(detail);
      }
    }
    int[] counts = new int[MOST_DETAIL + 1];
    for (int detail : sums) counts[detail]++;
    int grain = Pixels.valueAtRank(counts, sums.length / 4.0);
    double faintest = Math.max(settings.faintestDetail * SIDE * SIDE, settings.detailOverGrain * grain);
    for (int cell = 0; cell < sums.length; cell++) isWanted[cell / columns][cell % columns] = sums[cell] > faintest;
  }

  /** Each cell that the square touches. Its centre and reach are in the level's pixels. */
  void markSquare(Point centre, double reach, boolean value) {
    int left = cellAt(centre.x - reach, columns);
    int right = cellAt(centre.x + reach + CELL, columns);
    for (int row = cellAt(centre.y - reach, rows); row < cellAt(centre.y + reach + CELL, rows); row++) {
      Arrays.fill(isWanted[row], left, right, value);
    }
  }

  private static int cellAt(double place, int count) {
    return (int) Numbers.clamp(place / CELL, 0, count);
  }

  /** Of the one shape that covers the wanted cells with the fewest pixels. */
  List<Tile> tiles() {
    List<List<Tile>> choices = Numbers.map(Arrays.asList(settings.tiles), shape ->
      grid((int) shape[0], (int) shape[1])
    );
    return Numbers.best(choices, tiles -> -Numbers.sum(tiles, tile -> tile.height * tile.width));
  }

  /** Each band starts at the first wanted row that is left, and each of its tiles at the first wanted column. */
  private List<Tile> grid(int height, int width) {
    int margin = settings.tileMargin;
    int down = (height - 2 * margin) / CELL;
    int across = (width - 2 * margin) / CELL;
    List<Tile> tiles = new ArrayList<>();
    for (int row : starts(rows, down, place -> hasAny(place, 1, 0, columns))) {
      for (int column : starts(columns, across, place -> hasAny(row, down, place, 1))) {
        tiles.add(new Tile(column * CELL - margin, row * CELL - margin, height, width));
      }
    }
    return tiles;
  }

  private boolean hasAny(int top, int down, int left, int across) {
    for (int row = top; row < Math.min(top + down, rows); row++) {
      for (int column = left; column < left + across; column++) {
        if (isWanted[row][column]) return true;
      }
    }
    return false;
  }

  private static List<Integer> starts(int count, int length, IntPredicate isNeeded) {
    List<Integer> starts = new ArrayList<>();
    for (int place = 0; place < count; place++) {
      if (!isNeeded.test(place)) continue;
      starts.add(place);
      place += length - 1;
    }
    return starts;
  }
}
