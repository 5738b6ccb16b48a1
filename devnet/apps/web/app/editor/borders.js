// @ts-check
// Add, move and delete a table's borders. Each function gives a new page, in which every line is in the cell that it lies in.
import { clamp, Point, sorted } from "../../reading/numbers.js";
import { boxAround } from "../../reading/results.js";
import { centreOf, frameOf } from "./frames.js";
import { isAPersons } from "./lines.js";
import { reframed } from "./mending.js";
import { cellAt, outlineOfCell } from "./tables.js";

/**
 * @import { Pair } from "../../devnet.js"
 * @import { Line, Page, Table, TableCell } from "./types.js"
 * @typedef {{ table: number; axis: "row" | "column"; place: number }} Border It is before that row or column.
 */
const NEAREST = 0.1; // Of the way to its neighbour, which a border must leave.

/** @param {Pair[][]} grid */
const transposed = (grid) => grid[0].map((_, column) => grid.map((row) => row[column]));

/**
 * Each as its points.
 * @param {Table} table
 * @param {Border["axis"]} axis
 */
export const bordersOf = (table, axis) => (axis === "row" ? [...table.corners] : transposed(table.corners));

/** @param {Pair[]} from @param {Pair[]} to @param {number} share @returns {Pair[]} */
function between(from, to, share) {
  return from.map(([x, y], place) => [
    Math.round(x + share * (to[place][0] - x)),
    Math.round(y + share * (to[place][1] - y)),
  ]);
}

/**
 * A border, moved along the table as far as the drag goes, but not past a neighbour.
 * @param {Table} table
 * @param {Border} border
 * @param {Point} drag
 */
export function draggedBorder(table, { axis, place }, drag) {
  const borders = bordersOf(table, axis);
  const own = borders[place];
  const middle = own.length >> 1;
  const shareTowards = (/** @type {Pair[]} */ other) =>
    drag.over(new Point(...other[middle]).minus(new Point(...own[middle]))).x;
  const neighbours = [borders[place - 1], borders[place + 1]].filter(Boolean);
  const neighbour = neighbours.find((other) => shareTowards(other) > 0) ?? neighbours[0];
  return between(own, neighbour, Math.min(shareTowards(neighbour), 1 - NEAREST));
}

/** @param {Page} page @param {Border} border @param {Point} drag */
export function withBorderMoved(page, border, drag) {
  const table = page.tables[border.table];
  const borders = bordersOf(table, border.axis);
  const moved = draggedBorder(table, border, drag);
  borders[border.place] = moved.map(([x, y]) => [clamp(x, 0, page.width), clamp(y, 0, page.height)]);
  return withGrid(page, border, borders, table.cells);
}

/**
 * Through the middle of the row or column that follows the border.
 * @param {Page} page
 * @param {Border} border
 */
export function withBorderAdded(page, border) {
  const { axis, place } = border;
  const span = /** @type {const} */ (`${axis}_span`);
  const table = page.tables[border.table];
  const borders = bordersOf(table, axis);
  borders.splice(place + 1, 0, between(borders[place], borders[place + 1], 0.5));
  const cells = table.cells.flatMap((cell) => {
    if (cell[axis] > place) return [{ ...cell, [axis]: cell[axis] + 1 }];
    if (cell[axis] + cell[span] <= place) return [cell];
    return cell[span] > 1 ? [{ ...cell, [span]: cell[span] + 1 }] : [cell, { ...cell, [axis]: place + 1 }];
  });
  return withGrid(page, border, borders, cells);
}

/**
 * Without an inner border, the cells on its two sides are one. Without an outer one, its row or column is no longer
 * part of the table. Null if no other would be left.
 * @param {Page} page
 * @param {Border} border
 */
export function withoutBorder(page, border) {
  const { axis, place } = border;
  const span = /** @type {const} */ (`${axis}_span`);
  const table = page.tables[border.table];
  const borders = bordersOf(table, axis);
  if (borders.length <= 2) return null;
  const gone = Math.min(place, borders.length - 2);
  borders.splice(place, 1);
  const cells = table.cells.flatMap((cell) => {
    if (cell[axis] > gone) return [{ ...cell, [axis]: cell[axis] - 1 }];
    if (cell[axis] + cell[span] <= gone) return [cell];
    return cell[span] > 1 ? [{ ...cell, [span]: cell[span] - 1 }] : [];
  });
  return withGrid(page, border, borders, cells);
}

/** @param {Page} page @param {Border} border @param {Pair[][]} borders @param {TableCell[]} cells @returns {Page} */
function withGrid(page, { table: number, axis }, borders, cells) {
  const corners = axis === "row" ? borders : transposed(borders);
  const columns = corners[0].length - 1;
  const table = { box: boxAround(corners.flat()), rows: corners.length - 1, columns, cells, corners };
  const inOrder = sorted(cells, (cell) => cell.row * columns + cell.column);
  table.cells = inOrder.map((cell) => ({ ...cell, box: boxAround(outlineOfCell(table, cell)) }));
  const changed = { ...page, edited: true, tables: page.tables.map((old, place) => (place === number ? table : old)) };
  const lines = page.lines.flatMap((line) =>
    line.cell && line.cell[0] !== number ? [line] : placed(changed, number, line),
  );
  const own = lines.filter((line) => line.cell?.[0] === number);
  const others = lines.filter((line) => !own.includes(line));
  const byCell = sorted(own, ({ cell = [0, 0, 0] }) => cell[1] * columns + cell[2]);
  others.splice(Math.max(lines.indexOf(own[0]), 0), 0, ...byCell.map((line) => ({ ...line, block: own[0].block })));
  return { ...changed, lines: others };
}

/**
 * A line that no person has worked on is cut where a border between columns runs through it.
 * @param {Page} page
 * @param {number} number Of the table.
 * @param {Line} line
 * @returns {Line[]}
 */
function placed(page, number, line) {
  const frame = frameOf(line);
  const found = cellAt(page, centreOf(frame));
  const cell = found?.[0] === number ? found : undefined;
  const inItsCell = { ...line, cell };
  if (!cell || isAPersons(line)) return [inItsCell];
  const margin = (frame.bottom - frame.top) / 2;
  const table = page.tables[number];
  const edges = table.cells
    .filter((own) => own.row === cell[1] && own.column > 0)
    .map((own) => outlineOfCell(table, own));
  const crossings = edges.map(
    ([top, , , bottom]) => new Point(...top).plus(new Point(...bottom)).over(frame.forward).x / 2,
  );
  const cuts = [
    frame.left,
    ...crossings.filter((x) => frame.left + margin < x && x < frame.right - margin),
    frame.right,
  ];
  if (cuts.length === 2) return [inItsCell];
  return cuts.slice(1).map((right, place) => {
    const left = cuts[place];
    const words = line.words.filter(({ box: [x, y, width, height] }) => {
      const along = new Point(x + width / 2, y + height / 2).over(frame.forward).x;
      return left <= along && along < right;
    });
    return reframed(page, inItsCell, { ...frame, left, right }, words.map((word) => word.text).join(" "));
  });
}
