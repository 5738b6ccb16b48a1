// @ts-check
// What the search may write. This is the one way in which a reading is restricted: nothing is corrected afterwards.
import { digitSetOf, isDevanagariLetter, mayFollow, UNREADABLE } from "./spelling.js";

/** @typedef {{ last: string; digits: string }} State The last symbol, and the set that the number so far is in. */

/** @param {string} symbol */
function scriptOf(symbol) {
  if (/^[A-Za-z]$/.test(symbol)) return "latin";
  return isDevanagariLetter(symbol) ? "devanagari" : "";
}

/** @param {string} first @param {string} second */
const areGivenAndDiffer = (first, second) => first !== "" && second !== "" && first !== second;

/** No sign without its letter, one script in a word, and one set of digits in a number. */
export class Spelling {
  /** @type {State} */
  start = { last: " ", digits: "" };

  /**
   * @param {string | null} only "digits", "letters" or null.
   * @param {boolean} isOneWord
   */
  constructor(only, isOneWord) {
    this.only = only;
    this.isOneWord = isOneWord;
  }

  /**
   * Whether the symbol can stand anywhere at all.
   * @param {string} symbol
   */
  allows(symbol) {
    if (symbol === " ") return !this.isOneWord;
    const isDigit = /\p{Nd}/u.test(symbol);
    if (this.only === "digits") return isDigit || "-/.".includes(symbol);
    return !(this.only === "letters" && isDigit);
  }

  /**
   * The state after the symbol, or null if it cannot stand here.
   * @param {State} state
   * @param {string} symbol
   * @returns {State | null}
   */
  step(state, symbol) {
    const digits = digitSetOf(symbol);
    const isDoubled = symbol === state.last && (symbol === " " || symbol === UNREADABLE);
    const mixesDigits = areGivenAndDiffer(digits, state.digits);
    const mixesScripts = areGivenAndDiffer(scriptOf(symbol), scriptOf(state.last));
    if (isDoubled || mixesDigits || mixesScripts || !mayFollow(state.last, symbol)) return null;
    if (symbol === " " && this.only !== "digits") return { last: symbol, digits: "" };
    return { last: symbol, digits: digits || state.digits };
  }
}
