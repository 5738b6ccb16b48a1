// @ts-check
// What can be done to the line that has the caret: take another reading of a word, or mend the layout.
import { UNREADABLE } from "../../reading/spelling.js";
import { button, keepingTheCaret, make } from "../page.js";
import { withBorderAdded, withoutBorder } from "./borders.js";
import { withChoice } from "./lines.js";
import { withLineHalved, withLineShifted, withLinesJoined, withLineSplit, withoutLine } from "./mending.js";

/**
 * @import { Label } from "../labels.js"
 * @import { Border } from "./borders.js"
 * @import { LineEditor } from "./line_editor.js"
 * @import { Line, Page } from "./types.js"
 * @typedef {(page: Page, line: Line, caret: number) => Page | null} Mending
 */

/** @param {Page} page @param {Line} line @param {Border["axis"]} axis @param {boolean} isAfter @returns {Border} */
function borderOf(page, { cell: [table, row, column] = [0, 0, 0] }, axis, isAfter) {
  const cell = page.tables[table].cells.find((own) => own.row === row && own.column === column);
  const span = isAfter ? (cell?.[`${axis}_span`] ?? 1) : 0;
  return { table, axis, place: { row, column }[axis] + span };
}

/** @satisfies {Partial<Record<Label, Mending>>} */
export const OF_A_LINE = {
  split: withLineSplit,
  halve: withLineHalved,
  join: withLinesJoined,
  earlier: (page, line) => withLineShifted(page, line, -1),
  later: (page, line) => withLineShifted(page, line, 1),
  deleteLine: withoutLine,
};

/** @satisfies {Partial<Record<Label, Mending>>} */
const OF_A_TABLE = {
  splitRow: (page, line) => withBorderAdded(page, borderOf(page, line, "row", false)),
  splitColumn: (page, line) => withBorderAdded(page, borderOf(page, line, "column", false)),
  borderBelow: (page, line) => withoutBorder(page, borderOf(page, line, "row", true)),
  borderRight: (page, line) => withoutBorder(page, borderOf(page, line, "column", true)),
};

export class LineTools {
  /** @param {(line: Line, changed: Line) => void} onChange @param {(mending: Mending) => void} onMend */
  constructor(onChange, onMend) {
    const buttonsFor = (/** @type {Record<string, Mending>} */ mendings) =>
      Object.entries(mendings).map(([name, mending]) =>
        keepingTheCaret(button(/** @type {Label} */ (name), () => onMend(mending))),
      );
    this.onChange = onChange;
    this.choices = make("div", { class: "choices", lang: "hi" });
    this.ofALine = buttonsFor(OF_A_LINE);
    this.ofATable = buttonsFor(OF_A_TABLE);
    this.mending = make("div", { class: "row mending", hidden: "" }, ...this.ofATable, ...this.ofALine);
    this.opener = keepingTheCaret(button("mend", () => this.#toggle()));
    this.opener.setAttribute("aria-pressed", "false");
  }

  #toggle() {
    this.mending.hidden = !this.mending.hidden;
    this.opener.setAttribute("aria-pressed", String(!this.mending.hidden));
  }

  /** @param {Page | undefined} page @param {LineEditor | undefined} editor */
  show(page, editor) {
    const line = editor?.line;
    for (const own of this.ofALine) own.disabled = !line || !page?.lines.includes(line);
    for (const own of this.ofATable) own.hidden = !line?.cell || !page?.tables[line.cell[0]].corners?.length;
    this.choices.replaceChildren(...(editor ? this.#choicesFor(editor) : []));
  }

  /** @param {LineEditor} editor */
  #choicesFor(editor) {
    const token = editor.tokenAtTheCaret;
    if (token?.text.includes(UNREADABLE) && !token.word?.alternatives.length)
      return [make("span", { class: "soft", "data-label": "unreadable" })];
    if (!token?.word) return [];
    return [token.word, ...token.word.alternatives].map(({ text }, place) => {
      const choice = make(
        "button",
        { "aria-pressed": String(text === token.text), "data-key": String(place + 1) },
        text,
      );
      choice.onclick = () => {
        this.onChange(editor.line, withChoice(editor.line, token, text));
        editor.input.setSelectionRange(token.start + text.length, token.start + text.length);
      };
      return keepingTheCaret(choice);
    });
  }
}
