// @ts-check
// Where a table's cells lie.
import { cornersOf } from "../../reading/results.js";
import { isWithin } from "./frames.js";

/**
 * @import { Point } from "../../reading/numbers.js"
 * @import { Line, Page, Table, TableCell } from "./types.js"
 */

/** @param {Table} table @param {TableCell} cell */
export function outlineOfCell({ corners }, cell) {
  if (!corners?.length) return cornersOf(cell.box);
  const top = corners[cell.row];
  const bottom = corners[cell.row + cell.row_span];
  const right = cell.column + cell.column_span;
  return [top[cell.column], top[right], bottom[right], bottom[cell.column]];
}

/** @param {Page} page @param {Point} point @returns {Line["cell"]} */
export function cellAt(page, point) {
  for (const [number, table] of page.tables.entries()) {
    const cell = table.cells.find((own) => isWithin(point, outlineOfCell(table, own)));
    if (cell) return [number, cell.row, cell.column];
  }
  return undefined;
}

/**
 * What a person types into, in a cell that has no line.
 * @param {Table} table
 * @param {number} number Of the table.
 * @param {TableCell} cell
 * @returns {Line}
 */
export function emptyLineOf(table, number, cell) {
  const outline = outlineOfCell(table, cell);
  const baseline = [outline[3], outline[2]];
  return { text: "", box: cell.box, outline, baseline, words: [], block: 0, cell: [number, cell.row, cell.column] };
}
