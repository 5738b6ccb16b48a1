// @ts-check
// A page as it is saved, in which a table's cells name their lines, and as it is edited, in which lines name their cells.
import { runsOf } from "../../reading/numbers.js";
import { textAndBlocks } from "../../reading/results.js";
import { tokensOf } from "./lines.js";

/** @import { Page } from "./types.js" */

/** @param {Page} page @returns {Page} */
export function opened(page) {
  const lines = page.lines.map((line) => ({ ...line }));
  const tables = (page.tables ?? []).map((table, number) => {
    const cells = table.cells.map(({ row, column, row_span, column_span, box, lines: places = [] }) => {
      for (const place of places) lines[place].cell = [number, row, column];
      return { row, column, row_span, column_span, box };
    });
    return { ...table, cells };
  });
  return { ...page, lines, tables };
}

/** @param {Page} page @returns {Page} */
export function closed(page) {
  const tables = page.tables.map((table, number) => {
    const cells = table.cells.map((cell) => {
      const own = linesIn(page, [number, cell.row, cell.column]);
      const text = own
        .map((line) => line.text)
        .filter(Boolean)
        .join(" ");
      const unsure = own.some((line) => tokensOf(line).some((token) => token.unsure));
      return { ...cell, lines: own.map((line) => page.lines.indexOf(line)), text, unsure };
    });
    return { ...table, cells };
  });
  const lines = page.lines.map((line) => ({ ...line, cell: undefined }));
  return { ...page, lines, tables, blocks: textAndBlocks(lines).blocks, text: textOf(page) };
}

/**
 * A line of text for each line, but only one for each row of a table.
 * @param {Page} page
 */
function textOf(page) {
  const written = page.lines.filter((line) => line.text);
  const rows = runsOf(written, (line) => line.cell?.slice(0, 2).join() ?? line);
  return rows.map((row) => row.map((line) => line.text).join(" ")).join("\n");
}

/** @param {Page} page @param {number[]} cell Its table, row and column. */
export function linesIn(page, [table, row, column]) {
  return page.lines.filter(({ cell }) => cell?.[0] === table && cell[1] === row && cell[2] === column);
}

/** @param {Page} page */
export function summaryOf(page) {
  const lines = page.lines.filter((line) => line.text);
  const cells = (page.forms ?? []).flatMap((form) => [...Object.values(form.cells), form.stray_ink]);
  return {
    place: page.place,
    removed: page.removed,
    lines: lines.length,
    checked: lines.filter((line) => line.checked).length,
    doubtfulCells: cells.filter((cell) => cell?.unsure && !cell.checked).length,
    isUnread: page.linesSoFar !== undefined,
  };
}
