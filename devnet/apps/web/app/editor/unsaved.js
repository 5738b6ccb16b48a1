// @ts-check
// Changes that the host has not taken yet. They wait in the browser, so that a reload or a restart loses none.

/**
 * @import { Page } from "./types.js"
 * @typedef {{ id: string; base: Page; page: Page }} Change
 */
const TAB = crypto.getRandomValues(new Uint32Array(1))[0];

export class Unsaved {
  /** @param {string} key Of the work. */
  constructor(key) {
    this.prefix = `${key} unsaved `;
  }

  /**
   * Whether they are safe.
   * @param {Change[]} changes All of this tab's.
   */
  keep(changes) {
    try {
      if (changes.length) localStorage.setItem(this.prefix + TAB, JSON.stringify(changes));
      else localStorage.removeItem(this.prefix + TAB);
      return true;
    } catch {
      return !changes.length; // The store is full or blocked.
    }
  }

  /**
   * Hands over what other tabs have left, and then forgets it.
   * @param {(change: Change) => Promise<void>} adopt
   */
  async recover(adopt) {
    for (const [name, changes] of this.#left()) {
      for (const change of JSON.parse(changes)) await adopt(change);
      localStorage.removeItem(name);
    }
  }

  #left() {
    try {
      return Object.entries(localStorage).filter(
        ([name]) => name.startsWith(this.prefix) && name !== this.prefix + TAB,
      );
    } catch {
      return [];
    }
  }
}
