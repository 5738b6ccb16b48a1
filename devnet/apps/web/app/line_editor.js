// @ts-check
// One line: its picture above its text, with unsure words marked and other readings on offer.
import { tokensOf, worked } from "./corrections.js";
import { lineShape } from "./overlay.js";
import { checkbox, make } from "./page.js";

/** @typedef {import("./corrections.js").Edit} Edit */

export class LineEditor {
  /**
   * The text box is plain, so that every keyboard works in it. The marks are on a copy of the text behind it.
   * @param {import("../devnet.js").Line} line
   * @param {HTMLCanvasElement} picture
   * @param {Edit} edit
   * @param {(edit: Edit, isTyping: boolean) => void} onChange
   */
  constructor(line, picture, edit, onChange) {
    this.line = line;
    this.edit = edit;
    this.onChange = onChange;
    this.input = make("textarea", {
      rows: "1",
      spellcheck: "false",
      autocapitalize: "off",
      enterkeyhint: "next",
      "data-name": "line",
    });
    this.marks = make("div", { "aria-hidden": "true" });
    this.choices = make("div", { class: "choices" });
    this.shape = lineShape(line);
    const { input: tick, row } = checkbox("checked");
    this.tick = tick;
    this.element = make(
      "li",
      { lang: "hi" },
      picture,
      make("div", { class: "text" }, this.marks, this.input),
      row,
      this.choices,
    );
    this.input.oninput = () =>
      onChange(worked(line, { ...this.edit, text: this.input.value.replace(/[\r\n]/g, " ") }), true);
    this.input.onclick = this.input.onkeyup = () => this.offer();
    this.tick.onchange = () => onChange({ ...this.edit, checked: this.tick.checked }, false);
    this.shape.onclick = () => this.input.focus();
    this.show(edit);
  }

  /** @param {Edit} edit */
  show(edit) {
    this.edit = edit;
    if (this.input.value !== edit.text) this.input.value = edit.text;
    this.tick.checked = edit.checked;
    /** @type {Element} */ (this.shape.lastChild).textContent = edit.text;
    let at = 0;
    const parts = tokensOf(this.line, edit)
      .filter((each) => each.unsure)
      .flatMap(({ text, start, end }) => {
        const before = edit.text.slice(at, start);
        at = end;
        return [before, make("mark", {}, text)];
      });
    this.marks.replaceChildren(...parts, `${edit.text.slice(at)} `);
    this.choices.replaceChildren();
  }

  /** @param {import("./corrections.js").Token} token */
  select({ start, end }) {
    this.input.focus({ preventScroll: true });
    this.input.setSelectionRange(start, end);
    this.offer();
    this.element.scrollIntoView({ block: "center" });
  }

  /** The readings of the word at the caret. */
  offer() {
    const caret = this.input.selectionStart;
    const token = tokensOf(this.line, this.edit).find(({ start, end }) => start <= caret && caret <= end);
    const word = token && this.line.words[token.origin];
    for (const each of document.querySelectorAll("li .choices")) each.replaceChildren();
    if (!word) return;
    this.choices.append(
      ...[word, ...word.alternatives].map(({ text }) => {
        const choice = make("button", { "aria-pressed": String(text === token.text) }, text);
        choice.onmousedown = (event) => event.preventDefault(); // The keyboard stays where it is.
        choice.onclick = () => {
          const changed = this.edit.text.slice(0, token.start) + text + this.edit.text.slice(token.end);
          this.onChange(
            worked(this.line, { ...this.edit, text: changed, settled: [...this.edit.settled, token.origin] }),
            false,
          );
          this.input.setSelectionRange(token.start + text.length, token.start + text.length);
        };
        return choice;
      }),
    );
  }
}
