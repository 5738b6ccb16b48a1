// @ts-check
// Undo and redo, for every change that a person makes to a page.

/**
 * @import { Book, Sheet } from "./book.js"
 * @import { Page } from "./types.js"
 * @typedef {{ sheet: Sheet; before: Page; after: Page; typedIn?: string; time: number }} Step
 */
const TYPING_PAUSE = 1500; // Milliseconds. Typing with no longer pause is undone at once.

export class History {
  /** @type {Step[]} */
  done = [];
  /** @type {Step[]} */
  undone = [];

  /** @param {Book} book */
  constructor(book) {
    this.book = book;
  }

  /** @param {Sheet} sheet @param {Page} after @param {string} [typedIn] What tells the line from the others. */
  make(sheet, after, typedIn) {
    const before = /** @type {Page} */ (sheet.page);
    const latest = this.done.at(-1);
    const time = Date.now();
    const goesOn =
      typedIn && latest?.typedIn === typedIn && latest.after === before && time - latest.time < TYPING_PAUSE;
    if (goesOn) Object.assign(latest, { after, time });
    else this.done.push({ sheet, before, after, typedIn, time });
    this.undone = [];
    this.book.change(sheet, after);
  }

  undo() {
    return this.#reverse(this.done, this.undone);
  }

  redo() {
    return this.#reverse(this.undone, this.done);
  }

  /**
   * Gives the step that it made.
   * @param {Step[]} from
   * @param {Step[]} to
   */
  #reverse(from, to) {
    const step = from.pop();
    if (!step) return null;
    const { sheet } = step;
    const before = /** @type {Page} */ (sheet.page);
    const reversal = { sheet, before, after: before, time: 0 };
    to.push(reversal);
    this.book.apply(sheet, step.after, step.before);
    reversal.after = /** @type {Page} */ (sheet.page);
    return reversal;
  }
}
