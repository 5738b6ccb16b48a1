// @ts-check
// What the search may write. This is the one way in which a reading is restricted: nothing is corrected afterwards.
import { mayFollow, UNREADABLE } from "./spelling.js";

/** @typedef {{ before: string; digits: string }} State The last symbol, and the set of digits in use. */

/** @param {string} symbol */
function scriptOf(symbol) {
  if (/^[A-Za-z]$/.test(symbol)) return "latin";
  return (symbol >= "\u0900" && symbol <= "\u0963") || (symbol >= "\u0971" && symbol <= "\u097f") ? "devanagari" : "";
}

/** No sign without its letter, one script in a word, and one set of digits in a number. */
export class Spelling {
  /**
   * @param {string | null} [only] "digits" or "letters".
   * @param {boolean} [isOneWord]
   */
  constructor(only = null, isOneWord = false) {
    this.only = only;
    this.isOneWord = isOneWord;
    /** @type {State} */
    this.start = { before: " ", digits: "" };
  }

  /**
   * Whether the symbol can stand anywhere at all.
   * @param {string} symbol
   */
  allows(symbol) {
    if (symbol === " " || !this.only) return symbol !== " " || !this.isOneWord;
    return this.only === "digits" ? /[\p{Nd}/.-]/u.test(symbol) : !/\p{Nd}/u.test(symbol);
  }

  /**
   * The state after the symbol, or null if it cannot stand here.
   * @param {State} state
   * @param {string} symbol
   * @returns {State | null}
   */
  step({ before, digits }, symbol) {
    const own = ["०१२३४५६७८९", "0123456789"].find((set) => set.includes(symbol)) ?? "";
    const isDoubled = before === symbol && (symbol === " " || symbol === UNREADABLE);
    const isMixed =
      (digits && own && own !== digits) ||
      (scriptOf(before) && scriptOf(symbol) && scriptOf(before) !== scriptOf(symbol));
    if (isDoubled || isMixed || !mayFollow(before, symbol)) return null;
    return { before: symbol, digits: symbol === " " && this.only !== "digits" ? "" : own || digits };
  }
}
