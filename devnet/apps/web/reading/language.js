// @ts-check
// The language model: a mixture of character n-gram models. Each counts by how well it has predicted the text so far.
import { bisect, sum } from "./numbers.js";
import { UNREADABLE } from "./spelling.js";

/** @typedef {{ nodes: number[]; weights: number[]; ownWord: string | null; ownWeight: number }} Context */
const [MAGIC, FORMAT] = ["DNLM", 2];
const SHARES = Float64Array.from({ length: 256 }, (_, cost) => Math.exp(-cost / 12)); // For each stored byte.
export const [ANY_LANGUAGE, NO_LANGUAGE] = ["all", "none"];
export const LANGUAGES = ["hi", "mr", "ne", "sa", "en"];

/** A back-off model in breadth-first order. A state is a node: the longest known ending of the text so far. */
class Trie {
  /** @param {Uint8Array} content */
  constructor(content) {
    const count = content.length / 4;
    const row = (/** @type {number} */ n) => content.subarray(n * count, (n + 1) * count);
    this.symbols = row(0);
    this.costs = row(2);
    this.backoffs = row(3);
    this.firstChild = new Int32Array(count + 1).fill(1);
    for (let node = 0; node < count; node += 1)
      this.firstChild[node + 1] = this.firstChild[node] + content[count + node];
    this.shorter = new Int32Array(count); // Each node without its first symbol. Filled in as nodes are met.
  }

  /**
   * The symbol's probability, and the state after it.
   * @param {number} node
   * @param {number} symbol
   * @returns {{share: number, node: number}}
   */
  step(node, symbol) {
    const backed = node ? this.step(this.shorter[node], symbol) : { share: 0, node: 0 };
    for (let child = this.firstChild[node]; child < this.firstChild[node + 1]; child += 1) {
      if (this.symbols[child] !== symbol) continue;
      this.shorter[child] = backed.node;
      return { share: SHARES[this.costs[child]], node: child };
    }
    backed.share *= SHARES[this.backoffs[node]];
    return backed;
  }
}

/** A user's own words, all equally likely. A state is the word so far, or null once it has left the list. */
export class WordList {
  /** @param {string[]} entries */
  constructor(entries) {
    this.words = [...new Set(entries.flatMap((entry) => entry.split(" ")).filter(Boolean))]
      .map((word) => `${word} `)
      .sort();
  }

  /** @param {string} start */
  count(start) {
    return bisect(this.words, (word) => word < `${start}\uffff`) - bisect(this.words, (word) => word < start);
  }

  /**
   * @param {string | null} state
   * @param {string} symbol
   * @param {boolean} endsAWord
   * @returns {[number, string | null]}
   */
  step(state, symbol, endsAWord) {
    const count = state === null ? 0 : this.count(state + symbol);
    if (state && !count && endsAWord) return [this.count(`${state} `) / this.count(state) / 10, ""]; // Such as a comma.
    const following = count ? state + symbol : null;
    return [count && count / this.count(state ?? ""), symbol === " " ? "" : following];
  }
}

export class LanguageModel {
  /** @param {Uint8Array} content */
  constructor(content) {
    const [view, text] = [new DataView(content.buffer, content.byteOffset), new TextDecoder()];
    if (text.decode(content.subarray(0, 4)) !== MAGIC || view.getUint32(4, true) !== FORMAT) {
      throw new Error(`the language model is not one of format ${FORMAT}`);
    }
    let start = 12 + view.getUint32(8, true);
    /**
     * @type {{ symbols: string; nodes: Record<string, number>; priors: Record<string, Record<string, number>>;
     *   switching: number; }}
     */
    this.header = JSON.parse(text.decode(content.subarray(12, start)));
    this.numbers = new Map([...this.header.symbols].map((symbol, number) => [symbol, number]));
    this.tries = Object.fromEntries(
      Object.entries(this.header.nodes).map(([name, count]) => [
        name,
        new Trie(content.subarray(start, (start += 4 * count))),
      ]),
    );
    if (start !== content.length) throw new Error("the language model is cut short");
  }
}

/** The model, set to one language or to any, with a user's own words. */
export class Language {
  /** @param {LanguageModel} model @param {string} language @param {WordList | null} words @param {number} ownShare */
  constructor(model, language, words, ownShare) {
    const priors = model.header.priors[language] ?? {};
    this.tries = Object.keys(priors).map((name) => model.tries[name]);
    this.priors = Object.values(priors);
    this.numbers = this.tries.length ? model.numbers : new Map();
    this.switching = model.header.switching;
    this.words = words;
    this.ownShare = words ? ownShare : 0;
    const nodes = this.tries.map((trie) => trie.step(0, this.numbers.get(" ")).node);
    /** @type {Context} */
    this.start = { nodes, weights: this.priors, ownWord: words && "", ownWeight: this.ownShare };
  }

  /**
   * The symbol's probability, and the context after it. A symbol that the model lacks gets `usual`.
   * @param {Context} context
   * @param {string} symbol
   * @param {number} usual
   * @param {number} lowest
   * @returns {[number, Context]}
   */
  step({ nodes, weights, ownWord, ownWeight }, symbol, usual, lowest) {
    // It knows only that a digit stands here, and never which: it must not turn one number into another.
    const kind = symbol.replace(/[1-9]/, "0").replace(/[१-९]/, "०");
    const number = this.numbers.get(kind);
    let share = usual;
    if (symbol === UNREADABLE)
      nodes = nodes.map(() => 0); // Any word may be crossed out, and any may follow it.
    else if (number !== undefined) {
      const steps = this.tries.map((trie, n) => trie.step(nodes[n], number));
      const parts = steps.map((each, n) => weights[n] * (each.share + lowest));
      const [total, switching] = [sum(parts, (part) => part), symbol === " " ? this.switching : 0];
      nodes = steps.map((each) => each.node);
      weights = parts.map((part, n) => part * ((1 - switching) / total) + switching * this.priors[n]);
      share = "0०".includes(kind) ? total / 10 : total;
    }
    if (this.words) {
      const [own, following] = this.words.step(ownWord, symbol, ",.।॥?!:;)".includes(symbol));
      share = (1 - ownWeight) * share + ownWeight * own;
      [ownWord, ownWeight] = [following, following === "" ? this.ownShare : (ownWeight * own) / share];
    }
    return [share, { nodes, weights, ownWord, ownWeight }];
  }
}
