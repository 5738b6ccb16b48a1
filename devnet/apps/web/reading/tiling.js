// @ts-check
// Which parts of a level the detector must see: those with ink that no line of a coarser level explains.
import { best } from "./numbers.js";
import { blank, valueAtRank } from "./pixels.js";

/**
 * @import { Point } from "./numbers.js"
 * @import { Grey } from "./pixels.js"
 * @import { PageSettings } from "./settings.js"
 * @typedef {Grey} Cells With 1 for each cell that is wanted.
 * @typedef {{ left: number; top: number; height: number; width: number }} Tile With its margin.
 */
const CELL = 8; // Pixels of the level that is to be searched.
const SIDE = CELL / 2; // Of a cell, in the next coarser level.
const MOST_DETAIL = 2 * 255 * SIDE ** 2;

/** @param {Grey} grey @param {boolean} value @returns {Cells} */
export function cellsFor(grey, value) {
  const cells = blank(Math.ceil(grey.width / CELL), Math.ceil(grey.height / CELL));
  cells.data.fill(Number(value));
  return cells;
}

/**
 * By the next coarser level's diagonal detail. Level and upright rules have none, and nor has uneven light.
 * @param {Grey} grey
 * @param {Grey} coarser
 * @param {PageSettings} settings
 */
export function inkedCells(grey, { width, height, data }, settings) {
  const cells = cellsFor(grey, false);
  const sums = new Uint16Array(cells.data.length);
  for (let y = 0; y < height - 1; y += 1) {
    const firstCell = Math.trunc(y / SIDE) * cells.width;
    for (let x = 0; x < width - 1; x += 1) {
      const upper = y * width + x;
      const lower = upper + width;
      sums[firstCell + Math.trunc(x / SIDE)] += Math.abs(data[lower + 1] - data[upper + 1] - data[lower] + data[upper]);
    }
  }
  const counts = new Uint32Array(MOST_DETAIL + 1);
  for (const detail of sums) counts[detail] += 1;
  const grain = valueAtRank(counts, sums.length / 4);
  const faintest = Math.max(settings.faintest_detail * SIDE ** 2, settings.detail_over_grain * grain);
  cells.data.set(sums.map((detail) => Number(detail > faintest)));
  return cells;
}

/**
 * Each cell that the square touches.
 * @param {Cells} cells
 * @param {Point} centre In the level's pixels.
 * @param {number} reach
 * @param {boolean} value
 */
export function markSquare(cells, centre, reach, value) {
  const cellAt = (/** @type {number} */ place) => Math.floor(Math.max(place, 0) / CELL);
  const left = cellAt(centre.x - reach);
  const right = Math.min(cellAt(centre.x + reach + CELL), cells.width);
  const bottom = Math.min(cellAt(centre.y + reach + CELL), cells.height);
  for (let row = cellAt(centre.y - reach); row < bottom; row += 1) {
    cells.data.fill(Number(value), row * cells.width + left, row * cells.width + right);
  }
}

/**
 * Of the one shape that covers the wanted cells with the fewest pixels.
 * @param {Cells} wanted
 * @param {PageSettings} settings
 */
export function tilesOver(wanted, settings) {
  if (!wanted.data.includes(1)) return [];
  const choices = settings.tiles.map(([height, width]) => gridOver(wanted, height, width, settings.tile_margin));
  return best(choices, (tiles) => -tiles.length * tiles[0].height * tiles[0].width);
}

/**
 * Each band starts at the first wanted row that is left, and each of its tiles at the first wanted column.
 * @param {Cells} wanted
 * @param {number} height
 * @param {number} width
 * @param {number} margin
 */
function gridOver(wanted, height, width, margin) {
  const rows = Math.floor((height - 2 * margin) / CELL);
  const columns = Math.floor((width - 2 * margin) / CELL);
  const hasRow = (/** @type {number} */ row) =>
    wanted.data.subarray(row * wanted.width, (row + 1) * wanted.width).includes(1);
  /** @type {Tile[]} */
  const tiles = [];
  for (const row of startsOf(wanted.height, rows, hasRow)) {
    for (const column of startsOf(wanted.width, columns, (place) => hasColumn(wanted, place, row, rows))) {
      tiles.push({ left: column * CELL - margin, top: row * CELL - margin, height, width });
    }
  }
  return tiles;
}

/** @param {Cells} wanted @param {number} column @param {number} top @param {number} rows */
function hasColumn(wanted, column, top, rows) {
  for (let row = top; row < Math.min(top + rows, wanted.height); row += 1) {
    if (wanted.data[row * wanted.width + column]) return true;
  }
  return false;
}

/** @param {number} count @param {number} length @param {(place: number) => boolean} isWanted */
function startsOf(count, length, isWanted) {
  const starts = [];
  for (let place = 0; place < count; place += 1) {
    if (!isWanted(place)) continue;
    starts.push(place);
    place += length - 1;
  }
  return starts;
}
