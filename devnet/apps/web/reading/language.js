// @ts-check
// The language model: a mixture of character n-gram models. Each counts by how well it has predicted the text so far.
import { bisect } from "./numbers.js";
import { digitSetOf, isDevanagariLetter, UNREADABLE } from "./spelling.js";

/**
 * @import { LineSettings } from "./settings.js"
 * @typedef {{ trie: Trie; node: number; weight: number }} Voice
 *
 * @typedef {object} Context
 * @property {Voice[]} voices Their weights sum to 1.
 * @property {string} word The Devanagari letters since the last symbol of another kind.
 * @property {boolean} isInANumber
 * @property {string | null} ownWord
 * @property {number} ownWeight Of the user's list, against all the tries together.
 *
 * @typedef {object} Header
 * @property {string} symbols
 * @property {Record<string, number>} nodes
 * @property {Record<string, Record<string, number>>} priors
 * @property {number} switching
 * @property {number} known_words
 */
export const ANY_LANGUAGE = "all";
export const NO_LANGUAGE = "none";
export const LANGUAGES = ["hi", "mr", "ne", "sa", "en"];
const MAGIC = "DNLM";
const FORMAT = 3;
const HEADER_START = 12;
const HASHES = 4; // The bits that each known word sets.
const SHARES = Float64Array.from({ length: 256 }, (_, cost) => Math.exp(-cost / 12)); // For each stored byte.
const ROOT = 0;
const ENDS_OF_A_WORD = ",.।॥?!:;)";
const MOST_OWN_WEIGHT = 0.9999; // However long a listed word is, the text may still leave it.
const STOPS = ".।";
const MARKED_END_SHARE = 0.1; // How often one of the user's words ends in a given mark, against a space.

/** A back-off model in breadth-first order. A state is a node: the longest known ending of the text so far. */
class Trie {
  /** @param {Uint8Array} content */
  constructor(content) {
    const count = content.length / 4;
    this.symbols = content.subarray(0, count);
    this.costs = content.subarray(2 * count, 3 * count);
    this.backoffs = content.subarray(3 * count);
    this.firstChild = new Int32Array(count + 1).fill(1);
    for (let node = 0; node < count; node += 1) {
      this.firstChild[node + 1] = this.firstChild[node] + content[count + node];
    }
    // For each node that has been met, its longest ending that is a node too. 0 stands for one not yet met.
    this.shorterPlusOne = new Int32Array(count);
  }

  /**
   * The symbol's probability, and the state after it.
   * @param {number} node
   * @param {number} symbol
   * @returns {{ share: number; node: number }}
   */
  step(node, symbol) {
    let share = 1;
    let child = this.#childOf(node, symbol);
    while (child < 0) {
      if (node === ROOT) return { share: 0, node: ROOT };
      share *= SHARES[this.backoffs[node]];
      node = this.shorterPlusOne[node] - 1;
      child = this.#childOf(node, symbol);
    }
    if (!this.shorterPlusOne[child]) {
      const shorter = node === ROOT ? ROOT : this.step(this.shorterPlusOne[node] - 1, symbol).node;
      this.shorterPlusOne[child] = shorter + 1;
    }
    return { share: share * SHARES[this.costs[child]], node: child };
  }

  /** @param {number} node @param {number} symbol */
  #childOf(node, symbol) {
    for (let child = this.firstChild[node]; child < this.firstChild[node + 1]; child += 1) {
      if (this.symbols[child] === symbol) return child;
    }
    return -1;
  }
}

/**
 * A word's places in the filter of known words, from its FNV-1a hash.
 * @param {string} word
 * @param {number} bitCount
 */
function bitsOf(word, bitCount) {
  let hashed = 0x811c9dc5;
  for (const symbol of word) hashed = Math.imul(hashed ^ symbol.charCodeAt(0), 0x01000193) >>> 0;
  const stride = (hashed >>> 11) + 1;
  return Array.from({ length: HASHES }, (_, number) => (hashed + number * stride) % bitCount);
}

/** A user's own words, all equally likely. A state is the word so far, or null once it has left the list. */
export class WordList {
  /** @param {string[]} entries */
  constructor(entries) {
    const words = entries.flatMap((entry) => entry.split(" ")).filter(Boolean);
    this.words = [...new Set(words)].map((word) => `${word} `).sort();
  }

  /** @param {string} start */
  #count(start) {
    return bisect(this.words, (word) => word < `${start}\uffff`) - bisect(this.words, (word) => word < start);
  }

  /**
   * The symbol's probability, and the state after it.
   * @param {string | null} start
   * @param {string} symbol
   */
  step(start, symbol) {
    const count = start === null ? 0 : this.#count(start + symbol);
    if (start !== null && count) {
      return { share: count / this.#count(start), word: symbol === " " ? "" : start + symbol };
    }
    if (start && ENDS_OF_A_WORD.includes(symbol)) {
      return { share: (MARKED_END_SHARE * this.#count(`${start} `)) / this.#count(start), word: "" };
    }
    return { share: 0, word: symbol === " " ? "" : null };
  }
}

export class LanguageModel {
  /** @param {Uint8Array} content */
  constructor(content) {
    const view = new DataView(content.buffer, content.byteOffset);
    const decoder = new TextDecoder();
    if (decoder.decode(content.subarray(0, 4)) !== MAGIC || view.getUint32(4, true) !== FORMAT) {
      throw new Error(`the language model is not one of format ${FORMAT}`);
    }
    let start = HEADER_START + view.getUint32(8, true);
    /** @type {Header} */
    this.header = JSON.parse(decoder.decode(content.subarray(HEADER_START, start)));
    this.numbers = new Map([...this.header.symbols].map((symbol, number) => [symbol, number]));
    /** @type {Record<string, Trie>} */
    this.tries = {};
    for (const [name, count] of Object.entries(this.header.nodes)) {
      this.tries[name] = new Trie(content.subarray(start, start + 4 * count));
      start += 4 * count;
    }
    if (start + this.header.known_words !== content.length) throw new Error("the language model is cut short");
    this.knownWords = content.subarray(start); // A Bloom filter.
  }

  /**
   * A model without a list knows every word.
   * @param {string} word
   */
  knows(word) {
    const known = this.knownWords;
    return !known.length || bitsOf(word, 8 * known.length).every((bit) => (known[bit >> 3] >> (bit & 7)) & 1);
  }
}

/** The model, set to one language or to any, with a user's own words. */
export class Language {
  /**
   * @param {LanguageModel} model
   * @param {string} language
   * @param {WordList | null} words
   * @param {LineSettings} settings
   */
  constructor(model, language, words, settings) {
    const priors = Object.entries(model.header.priors[language] ?? {});
    this.model = model;
    /** @type {Map<string, number>} */
    this.numbers = priors.length ? model.numbers : new Map();
    this.words = words;
    this.ownShare = words ? settings.own_words_share : 0;
    this.unknownWordShare = priors.length ? settings.unknown_word_share : 1;
    this.usualShare = Math.exp(-settings.symbol_bonus);
    this.leastShare = Math.exp(-settings.most_cost);
    this.leastWeight = settings.least_weight;
    const space = Number(model.numbers.get(" "));
    const voices = priors.map(([name, weight]) => {
      const trie = model.tries[name];
      return { trie, node: trie.step(ROOT, space).node, weight };
    });
    /** @type {Context} */
    this.start = { voices, word: "", isInANumber: false, ownWord: "", ownWeight: this.ownShare };
  }

  /**
   * The symbol's probability, and the context after it.
   * @param {Context} context
   * @param {string} symbol
   * @returns {{ share: number; context: Context }}
   */
  step(context, symbol) {
    let { share, voices } = this.#stepOfTheTries(context.voices, symbol);
    const word = isDevanagariLetter(symbol) ? context.word + symbol : "";
    if (context.word && !word) share = this.#atTheEndOfAWord(share, context, symbol);
    const isInANumber = Boolean(digitSetOf(symbol));
    // A number may have any length.
    if (context.isInANumber && (isInANumber || symbol === " ")) {
      share = Math.max(share, isInANumber ? this.usualShare / 10 : this.usualShare);
    }
    if (!this.words) return { share, context: { voices, word, isInANumber, ownWord: null, ownWeight: 0 } };
    const own = this.words.step(context.ownWord, symbol);
    share = (1 - context.ownWeight) * share + context.ownWeight * own.share;
    const ownWeight =
      own.word === "" ? this.ownShare : Math.min((context.ownWeight * own.share) / share, MOST_OWN_WEIGHT);
    return { share, context: { voices, word, isInANumber, ownWord: own.word, ownWeight } };
  }

  /** @param {number} share @param {Context} context @param {string} symbol */
  #atTheEndOfAWord(share, context, symbol) {
    // People leave stops out, so the language alone must never put one in.
    if (STOPS.includes(symbol)) {
      share = Math.min(share, this.usualShare * this.#stepOfTheTries(context.voices, " ").share);
    }
    return this.model.knows(context.word) ? share : share * this.unknownWordShare;
  }

  /** @param {Voice[]} voices @param {string} symbol */
  #stepOfTheTries(voices, symbol) {
    // Any word may be crossed out, and any may follow it.
    if (symbol === UNREADABLE) {
      return { share: this.usualShare, voices: voices.map((voice) => ({ ...voice, node: ROOT })) };
    }
    // It knows only that a digit stands here, and never which: it must not turn one number into another.
    const digits = digitSetOf(symbol);
    const number = this.numbers.get(digits ? digits[0] : symbol);
    if (number === undefined) return { share: this.usualShare, voices };
    let share = 0;
    const stepped = [];
    for (const { trie, node, weight } of voices) {
      const own = trie.step(node, number);
      const part = weight * (own.share + this.leastShare);
      stepped.push({ trie, node: own.node, weight: part });
      share += part;
    }
    const kept = stepped.filter((voice) => voice.weight > this.leastWeight * share);
    for (const voice of kept) voice.weight /= share;
    return { share: digits ? share / 10 : share, voices: symbol === " " ? this.#withAllBack(kept) : kept };
  }

  /**
   * After a space, the text may go on in another language.
   * @param {Voice[]} voices
   */
  #withAllBack(voices) {
    return this.start.voices.map((first) => {
      const { trie, node, weight } = voices.find((voice) => voice.trie === first.trie) ?? { ...first, weight: 0 };
      return { trie, node, weight: weight + this.model.header.switching * (first.weight - weight) };
    });
  }
}
