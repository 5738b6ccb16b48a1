// @ts-check
// Go to a page, move it, remove it or bring it back, and see how much is checked.
import { sum } from "../../reading/numbers.js";
import { label } from "../labels.js";
import { button, make, say } from "../page.js";

/**
 * @import { Sheet } from "./book.js"
 * @import { History } from "./history.js"
 */
const AFTER_A_REMOVAL = 1000; // Milliseconds. A second tap must not act on what the first one brought under the finger.

export class PageChooser {
  /** @type {Sheet | undefined} */
  shown;
  #removedAt = -Infinity;
  #options = "";

  /** @param {History} history @param {(sheet: Sheet | undefined) => unknown} onChoose */
  constructor(history, onChoose) {
    this.history = history;
    this.book = history.book;
    this.onChoose = onChoose;
    this.select = make("select", { "data-name": "pictures" });
    this.select.onchange = () => onChoose(this.offered[this.select.selectedIndex]);
    this.previous = button("previousPage", () => this.turn(-1), "‹");
    this.next = button("nextPage", () => this.turn(1), "›");
    this.earlier = button("pageEarlier", () => this.#move(-1));
    this.later = button("pageLater", () => this.#move(1));
    this.remove = button("remove", (event) => this.#remove(event));
    this.restore = button("restore", () => this.#change({ removed: false }));
    this.count = make("span", { class: "soft" });
    this.element = make("div", { class: "row" }, this.previous, this.select, this.next);
    this.actions = make("div", { class: "row small" }, this.earlier, this.later, this.remove, this.restore);
    this.actions.addEventListener("click", (event) => this.#dropASecondTap(event), { capture: true });
  }

  get offered() {
    return this.book.sheets.filter((sheet) => !sheet.removed || this.book.host.keepsRemoved);
  }

  /**
   * The nearest page on that side that is not removed.
   * @param {number} step
   */
  neighbour(step, from = this.shown) {
    const inOrder = step > 0 ? this.book.sheets : [...this.book.sheets].reverse();
    return from && inOrder.slice(inOrder.indexOf(from) + 1).find((sheet) => !sheet.removed);
  }

  /** @param {number} step */
  turn(step) {
    const sheet = this.neighbour(step);
    return sheet && this.onChoose(sheet);
  }

  /** @param {Sheet | undefined} shown */
  show(shown) {
    this.shown = shown;
    const { offered } = this;
    const names = offered.map((sheet, place) => {
      const state = sheet.removed ? label("removed") : `✓ ${sheet.checked}/${sheet.lines}`;
      return `${place + 1}. ${sheet.name} (${state})`;
    });
    if (names.join("\n") !== this.#options) this.select.replaceChildren(...names.map((name) => new Option(name)));
    this.#options = names.join("\n");
    this.select.selectedIndex = shown ? offered.indexOf(shown) : -1;
    this.previous.disabled = this.earlier.disabled = !this.neighbour(-1);
    this.next.disabled = this.later.disabled = !this.neighbour(1);
    this.remove.hidden = Boolean(shown?.removed);
    this.restore.hidden = !shown?.removed;
    const kept = offered.filter((sheet) => !sheet.removed);
    const checked = sum(kept, (sheet) => sheet.checked);
    this.count.textContent =
      label(
        "progress",
        checked,
        sum(kept, (sheet) => sheet.lines),
      ) + (this.book.isWhole ? "" : "…");
  }

  /** @param {Partial<import("./types.js").Page>} fields */
  #change(fields) {
    if (this.shown?.page) this.history.make(this.shown, { ...this.shown.page, ...fields });
  }

  /** @param {number} step */
  #move(step) {
    const passed = this.neighbour(step);
    if (!passed) return;
    const [result, number] = this.book.placeOf(passed);
    const beyond = this.book.sheets[this.book.sheets.indexOf(passed) + step];
    const [nextResult, nextNumber] = beyond ? this.book.placeOf(beyond) : [];
    this.#change({ place: [result, nextResult === result ? (number + Number(nextNumber)) / 2 : number + step] });
  }

  /** @param {MouseEvent} event */
  #dropASecondTap(event) {
    if (event.timeStamp - this.#removedAt < AFTER_A_REMOVAL) event.stopPropagation();
  }

  /** @param {MouseEvent} event */
  #remove({ detail: clicks, timeStamp }) {
    const { shown } = this;
    if (!shown?.page || clicks > 1) return;
    this.#removedAt = timeStamp;
    const following = this.neighbour(-1) ?? this.neighbour(1);
    this.#change({ removed: true });
    say(label("wasRemoved", shown.name));
    this.onChoose(following ?? this.offered[0]);
  }
}
