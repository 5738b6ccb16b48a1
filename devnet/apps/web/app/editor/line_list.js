// @ts-check
// A page's lines in their order, with each table as a grid.
import { make } from "../page.js";
import { frameOf } from "./frames.js";
import { LineEditor } from "./line_editor.js";
import { linePicture, release } from "./line_pictures.js";
import { byKey } from "./lines.js";
import { linesIn } from "./pages.js";
import { emptyLineOf } from "./tables.js";

/**
 * @import { Line, Page, TableCell } from "./types.js"
 * @typedef {{ cell: TableCell; lines: Line[] }[]} Grid
 */

export class LineList {
  element = make("div", { class: "list" });
  /** @type {LineEditor[]} As they stand. */
  editors = [];
  #arrangement = "";

  /** @param {(line: Line, changed: Line, typedIn?: string) => void} onChange */
  constructor(onChange) {
    this.onChange = onChange;
  }

  clear() {
    release(this.element.querySelectorAll("canvas"));
    this.element.replaceChildren();
    this.editors = [];
    this.#arrangement = "";
  }

  /** @param {string | undefined} key */
  find(key) {
    return this.editors.find((editor) => editor.key === key);
  }

  /** @param {Page} page @param {HTMLCanvasElement | null} picture */
  show(page, picture) {
    const parts = partsOf(page);
    const lines = parts.flatMap((part) => (Array.isArray(part) ? part.flatMap((own) => own.lines) : [part]));
    const idle = new Map(this.editors.map((editor) => [editor.key, editor]));
    this.editors = [...byKey(lines)].map(([key, line]) => {
      const editor =
        idle.get(key) ?? new LineEditor(key, line, picture && linePicture(picture, page, frameOf(line)), this.onChange);
      idle.delete(key);
      if (editor.line !== line) editor.show(line);
      return editor;
    });
    for (const editor of idle.values()) release(editor.element.querySelectorAll("canvas"));
    const arrangement = JSON.stringify([this.editors.map(({ key, line }) => [key, line.cell]), page.tables]);
    if (arrangement !== this.#arrangement) this.#arrange(parts);
    this.#arrangement = arrangement;
  }

  /** @param {(Line | Grid)[]} parts */
  #arrange(parts) {
    const waiting = this.editors.map((editor) => editor.element);
    const focused = document.activeElement;
    const wanted = parts.map((part) => (Array.isArray(part) ? gridElement(part, waiting) : waiting.splice(0, 1)[0]));
    // What stays is not moved, because that would end a word that a keyboard is composing in it.
    for (const child of [...this.element.children].filter((own) => !wanted.some((other) => other === own)))
      child.remove();
    for (const [place, child] of wanted.entries()) {
      const standing = this.element.children[place] ?? null;
      if (standing !== child) this.element.insertBefore(child, standing);
    }
    if (focused instanceof HTMLElement && focused.isConnected) focused.focus({ preventScroll: true });
  }
}

/**
 * A table stands where its first line does.
 * @param {Page} page
 */
function partsOf(page) {
  const grids = page.tables.map((table, number) =>
    table.cells.map((cell) => {
      const lines = linesIn(page, [number, cell.row, cell.column]);
      return { cell, lines: lines.length ? lines : [emptyLineOf(table, number, cell)] };
    }),
  );
  return [...new Set([...page.lines.map((line) => (line.cell ? grids[line.cell[0]] : line)), ...grids])];
}

/** @param {Grid} grid @param {HTMLElement[]} waiting It takes its own from the start. */
function gridElement(grid, waiting) {
  const table = make("table");
  for (const { cell, lines } of grid) {
    while (table.rows.length < cell.row + cell.row_span) table.insertRow();
    const spans = { rowspan: String(cell.row_span), colspan: String(cell.column_span) };
    table.rows[cell.row].append(make("td", spans, ...waiting.splice(0, lines.length)));
  }
  return make("div", { class: "grid" }, table);
}
