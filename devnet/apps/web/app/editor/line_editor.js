// @ts-check
// One line: its picture above its text, with unsure words marked.
import { checkbox, make } from "../page.js";
import { tokensOf, typed } from "./lines.js";

/** @import { Line } from "./types.js" */

export class LineEditor {
  /**
   * The text box is plain, so that every keyboard works in it. The marks are on a copy of the text behind it.
   * @param {string} key
   * @param {Line} line
   * @param {HTMLCanvasElement | null} picture
   * @param {(line: Line, changed: Line, typedIn?: string) => void} onChange
   */
  constructor(key, line, picture, onChange) {
    this.key = key;
    this.line = line;
    this.input = make("textarea", {
      rows: "1",
      spellcheck: "false",
      autocapitalize: "off",
      enterkeyhint: "next",
      "data-name": "line",
    });
    this.marks = make("div", { "aria-hidden": "true" });
    const { input: tick, row } = checkbox("checked");
    this.tick = tick;
    const text = make("div", { class: "text" }, this.marks, this.input);
    this.element = make("li", { lang: "hi" }, picture ?? "", text, row);
    this.input.oninput = () => onChange(this.line, typed(this.line, this.input.value.replace(/[\r\n]/g, " ")), key);
    this.tick.onchange = () => onChange(this.line, { ...this.line, checked: this.tick.checked });
    this.show(line);
  }

  /** @param {Line} line */
  show(line) {
    this.line = line;
    if (this.input.value !== line.text) {
      const caret = this.input.selectionEnd;
      this.input.value = line.text;
      if (document.activeElement === this.input) this.input.setSelectionRange(caret, caret);
    }
    this.tick.checked = Boolean(line.checked);
    this.element.classList.toggle("checked", this.tick.checked);
    const parts = [];
    let done = 0;
    for (const { text, start, end } of tokensOf(line).filter((token) => token.unsure)) {
      parts.push(line.text.slice(done, start), make("mark", {}, text));
      done = end;
    }
    this.marks.replaceChildren(...parts, `${line.text.slice(done)} `);
  }

  get tokenAtTheCaret() {
    const caret = this.input.selectionStart;
    return tokensOf(this.line).find(({ start, end }) => start <= caret && caret <= end);
  }

  /** With no places, the caret goes to the end, where typing replaces nothing. */
  select(start = this.line.text.length, end = start) {
    this.input.setSelectionRange(start, end);
    this.input.focus({ preventScroll: true });
    this.input.setSelectionRange(start, end);
    this.element.scrollIntoView({ block: "center", inline: "nearest" });
  }
}
