// @ts-check
// Stage 8: cut a line's readings into words and syllables, each with its box, its confidence and its alternatives.
import { best, clamp, last, least, lowestAt, most, pairwise, runsOf, sorted, sum } from "./numbers.js";
import { stepOf } from "./recognition.js";
import { textOf } from "./search.js";
import { cleanText, digitSetOf, DIGITS, LATIN_DIGITS, mayFollow, syllablesOf, UNREADABLE } from "./spelling.js";

/**
 * @import { Alternative } from "../devnet.js"
 * @import { Recognised } from "./recognition.js"
 * @import { Reading, Stretch, Symbol } from "./search.js"
 * @import { LineSettings } from "./settings.js"
 * @typedef {{ left: number; top: number; right: number; bottom: number }} Edges
 * @typedef {Map<string, number>} Rivals What each reading has in a word's place, with its share.
 *
 * @typedef {object} Span A word, or one of its syllables. Its places are in the crop.
 * @property {string} text
 * @property {number} confidence
 * @property {Edges} edges
 * @property {number} baseline
 * @property {Span[]} syllables
 * @property {Alternative[]} alternatives
 *
 * @typedef {object} Placed A word of a stretch, and the strip's columns between the gaps on its two sides.
 * @property {Symbol[]} symbols
 * @property {number} stretch
 * @property {number} first
 * @property {number} last
 */
const GAP_WINDOW = [1, 2, 3, 4, 3, 2, 1];
/** @type {Record<string, string>} */
const OTHER_DIGITS = { [DIGITS]: LATIN_DIGITS, [LATIN_DIGITS]: DIGITS, "": "" };
const TINY = 1e-4;
const JOINING_ROWS = 4; // Ink counts as a word's while no more rows than this part it from the rest.

/** @param {Symbol[]} symbols */
const isStruck = (symbols) => symbols.some((symbol) => symbol.text === UNREADABLE);

export class WordCutter {
  /** @param {Recognised} seen @param {string[]} labels @param {number[]} weights @param {LineSettings} settings */
  constructor(seen, labels, weights, settings) {
    this.seen = seen;
    this.labels = labels;
    this.weights = weights;
    this.settings = settings;
    this.step = stepOf(seen);
    this.inkOfColumns = new Int32Array(seen.strip.width);
    const reach = Math.floor(seen.size.text_height / 3);
    for (let y = seen.size.middle - reach; y <= seen.size.middle + reach; y += 1) {
      for (let x = 0; x < seen.strip.width; x += 1) this.inkOfColumns[x] += Number(this.#isInk(x, y));
    }
  }

  /** @param {number} x @param {number} y */
  #isInk(x, y) {
    return this.seen.strip.data[y * this.seen.strip.width + x] > this.settings.ink_level;
  }

  /** @param {Stretch[]} stretches */
  placedWords(stretches) {
    /** @type {Placed[]} */
    const words = [];
    for (const [number, stretch] of stretches.entries()) {
      for (const symbols of runsOf(stretch.readings[0].symbols, (symbol) => symbol.text === " ")) {
        if (symbols[0].text !== " ") words.push({ symbols, stretch: number, first: 0, last: this.inkOfColumns.length });
      }
    }
    for (const [left, right] of pairwise(words)) {
      left.last = this.#gap(last(left.symbols), right.symbols[0]);
      right.first = left.last;
    }
    return words;
  }

  /**
   * The column between two words that has the least ink around it.
   * @param {Symbol} left
   * @param {Symbol} right
   */
  #gap(left, right) {
    const ink = this.inkOfColumns;
    const size = GAP_WINDOW.length;
    const start = Math.min(left.step * this.step, ink.length - size);
    const end = clamp((right.step + 1) * this.step, start + size, ink.length);
    const inkFrom = (/** @type {number} */ x) => sum(GAP_WINDOW, (weight, offset) => weight * ink[x + offset]);
    return lowestAt(start, end - size + 1, inkFrom) + (size >> 1);
  }

  /** @param {Placed} word */
  inkedColumns(word) {
    // Of ink beyond its symbol's step.
    const reach = this.seen.size.text_height * (isStruck(word.symbols) ? 4 : 1.3);
    const start = Math.max(word.first, Math.trunc(word.symbols[0].step * this.step - reach));
    const end = Math.min(word.last, Math.trunc(last(word.symbols).step * this.step + reach));
    const inked = [];
    for (let x = start; x < end; x += 1) {
      if (this.inkOfColumns[x]) inked.push(x);
    }
    if (!inked.length) return { start, end };
    return { start: Math.max(start, inked[0] - 2), end: Math.min(end, last(inked) + 3) };
  }

  /** @param {Placed} word @param {Reading[]} readings */
  confidence(word, readings) {
    return this.#confidence(word, this.#rivals(word, readings));
  }

  /** @param {Placed} word @param {Reading[]} readings @returns {Span} */
  span(word, readings) {
    const { start, end } = this.inkedColumns(word);
    const text = cleanText(textOf(word.symbols));
    const rivals = this.#rivals(word, readings);
    const confidence = this.#confidence(word, rivals);
    if (digitSetOf(text)) {
      const other = this.#inTheOtherDigits(word.symbols);
      rivals.set(other.text, Math.max(rivals.get(other.text) ?? 0, other.odds * (rivals.get(text) ?? 0)));
    }
    return {
      ...this.#span(word.symbols, start, end),
      confidence,
      syllables: this.#syllables(word.symbols, start, end),
      alternatives: this.#alternatives(text, confidence, rivals),
    };
  }

  /**
   * The number as it would be in the other set, and the odds of that: the mean of its digits' odds.
   * @param {Symbol[]} symbols
   */
  #inTheOtherDigits(symbols) {
    let text = "";
    const logOdds = [];
    for (const symbol of symbols) {
      const others = [...OTHER_DIGITS[digitSetOf(symbol.text)]].filter((digit) => this.labels.includes(digit));
      const probabilityOf = (/** @type {string} */ digit) => this.#probabilityAt(symbol.step, digit) + TINY;
      const other = others.length ? best(others, probabilityOf) : symbol.text;
      text += other;
      if (others.length) logOdds.push(Math.log(probabilityOf(other) / probabilityOf(symbol.text)));
    }
    return { text: cleanText(text), odds: Math.exp(sum(logOdds, Number) / Math.max(logOdds.length, 1)) };
  }

  /** @param {Symbol[]} symbols @param {number} start @param {number} end */
  #syllables(symbols, start, end) {
    const remaining = [...symbols];
    const parts = syllablesOf(textOf(symbols)).map((syllable) => remaining.splice(0, [...syllable].length));
    const halfway = pairwise(parts).map(([left, right]) => ((last(left).step + right[0].step + 1) * this.step) >> 1);
    const cuts = [start, ...halfway.map((column) => clamp(column, start, end)), end];
    return parts.map((part, place) => this.#span(part, cuts[place], cuts[place + 1]));
  }

  /**
   * Its confidence is that of its weakest symbol.
   * @param {Symbol[]} symbols
   * @param {number} start
   * @param {number} limit
   * @returns {Span}
   */
  #span(symbols, start, limit) {
    const { seen } = this;
    const end = Math.max(limit, start + 1);
    const rows = this.#inkedRows(start, end);
    const left = start * seen.spacing;
    const right = end * seen.spacing;
    const firstBlock = Math.min(Math.trunc(left / seen.size.block), seen.middles.length - 1);
    const middles = seen.middles.slice(firstBlock, Math.trunc(right / seen.size.block) + 1);
    const scale = seen.textHeight / seen.size.text_height;
    const top = Math.min(...middles) + (rows.top - seen.size.middle) * scale;
    const bottom = Math.max(...middles) + (rows.bottom - seen.size.middle) * scale;
    return {
      text: cleanText(textOf(symbols)),
      confidence: isStruck(symbols) ? 0 : this.#weakest(symbols),
      edges: { left: seen.left + left, top, right: seen.left + right, bottom },
      baseline: middles[middles.length >> 1] + seen.textHeight / 2,
      syllables: [],
      alternatives: [],
    };
  }

  /**
   * Ink counts only while it joins the word, as the strip may hold parts of the lines above and below.
   * @param {number} start
   * @param {number} end
   */
  #inkedRows(start, end) {
    const { size, strip } = this.seen;
    const hasInk = new Array(size.height).fill(false);
    for (let y = 0; y < size.height; y += 1) {
      for (let x = start; x < Math.min(end, strip.width) && !hasInk[y]; x += 1) hasInk[y] = this.#isInk(x, y);
    }
    let top = size.middle - (size.text_height >> 1);
    while (hasInk.slice(Math.max(top - JOINING_ROWS, 0), top).includes(true)) top -= 1;
    let bottom = size.middle + (size.text_height >> 1);
    while (hasInk.slice(bottom, bottom + JOINING_ROWS).includes(true)) bottom += 1;
    return { top, bottom };
  }

  /** @param {number} step @param {string} symbol */
  #probabilityAt(step, symbol) {
    const label = this.labels.indexOf(symbol);
    return most(this.seen.probabilities.slice(step, step + 2), (row) => row[label]);
  }

  /** @param {Symbol[]} symbols */
  #weakest(symbols) {
    return least(symbols, (symbol) => this.#probabilityAt(symbol.step, symbol.text));
  }

  /** @param {Placed} word @param {Reading[]} readings */
  #rivals(word, readings) {
    const isInPlace = (/** @type {Symbol} */ symbol) => {
      const column = (symbol.step + 0.5) * this.step;
      return word.first <= column && column < word.last;
    };
    /** @type {Rivals} */
    const shares = new Map();
    for (const { symbols, share } of readings) {
      const text = cleanText(textOf(symbols.filter(isInPlace)));
      shares.set(text, (shares.get(text) ?? 0) + share);
    }
    return shares;
  }

  /** @param {string} text @param {Rivals} rivals */
  #ownShare(text, rivals) {
    return clamp(rivals.get(text) ?? 0, this.settings.floor, 1 - this.settings.floor);
  }

  /** @param {Placed} word @param {Rivals} rivals */
  #confidence({ symbols }, rivals) {
    if (isStruck(symbols)) return 0;
    const share = this.#ownShare(cleanText(textOf(symbols)), rivals);
    const languageScore = sum(symbols, (symbol) => symbol.languageScore);
    const evidence = [
      1,
      Math.log(share / (1 - share)),
      this.#weakest(symbols),
      Math.min(languageScore, 0),
      Math.log(symbols.length),
    ];
    const odds = sum(evidence, (value, place) => this.weights[place] * value);
    return (1 + Math.tanh(odds / 2)) / 2;
  }

  /**
   * They share the doubt, and none comes out surer than the word itself.
   * @param {string} text
   * @param {number} confidence
   * @param {Rivals} rivals
   */
  #alternatives(text, confidence, rivals) {
    const ownShare = this.#ownShare(text, rivals);
    const scale = Math.min(confidence / ownShare, (1 - confidence) / (1 - ownShare));
    const isUsable = (/** @type {string} */ other) =>
      other !== "" && other !== text && mayFollow("", other[0]) && !other.includes(UNREADABLE);
    return sorted([...rivals], ([, share]) => -share)
      .filter(([other, share]) => share > this.settings.floor / 5 && isUsable(other))
      .map(([other, share]) => ({ text: other, confidence: Math.min(share, ownShare) * scale }));
  }
}
