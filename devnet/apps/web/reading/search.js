// @ts-check
// Stage 6: from probabilities to texts, by a CTC prefix beam search with the language model, under a constraint.
import { last, pairwise, sorted, sum } from "./numbers.js";

/**
 * @typedef {import("./language.js").Context} Context
 * @typedef {import("./constraints.js").State} State
 * @typedef {{ text: string; step: number; languageScore: number }} Symbol
 * @typedef {{ symbols: Symbol[]; share: number; context: Context; state: State }} Reading One way to read a stretch.
 * @typedef {{ share: number; label: number }} Choice
 */
const CARRIED = 4; // How many readings of a word the next word helps to choose among.

/** @param {Symbol[]} symbols */
export const textOf = (symbols) => symbols.map((each) => each.text).join("");

class Prefix {
  /**
   * @param {Symbol[]} symbols
   * @param {number} label
   * @param {Context} context
   * @param {State} state
   * @param {number} factor
   */
  constructor(symbols, label, context, state, factor) {
    this.symbols = symbols;
    this.label = label;
    this.context = context;
    this.state = state;
    this.factor = factor;
    this.inBlank = 0; // The probability that its steps end in a blank,
    this.inSymbol = 0; // and in its last symbol.
    /** @type {Map<number, Prefix | null>} */
    this.children = new Map();
  }
}

export class Search {
  /**
   * @param {string[]} labels
   * @param {import("./language.js").Language} language
   * @param {import("./constraints.js").Spelling} constraint
   * @param {import("./settings.js").LineSettings} settings
   */
  constructor(labels, language, constraint, settings) {
    this.labels = labels;
    this.language = language;
    this.constraint = constraint;
    this.settings = settings;
    this.isAllowed = labels.map((label, n) => !n || constraint.allows(label));
    this.isLetterOrDigit = labels.map((label, n) => n > 0 && /^[\p{L}\p{N}]+$/u.test(label));
  }

  /**
   * For each stretch between two sure spaces, its readings, best first.
   * @param {Float32Array[]} seen
   * @param {Context} context
   */
  readings(seen, context) {
    const probabilities = this.isAllowed.every(Boolean) ? seen : seen.map((row) => this.withinTheConstraint(row));
    const space = this.labels.indexOf(" ");
    const spaces = probabilities.flatMap((row, step) => (row[space] > this.settings.sure_space ? [step] : []));
    /** @type {Reading[][]} */
    const stretches = [];
    for (const [first, end] of pairwise([-1, ...spaces, probabilities.length])) {
      const before = last(stretches);
      const found = this.readingsOf(
        probabilities,
        first + 1,
        end,
        before?.[0] ?? { context, state: this.constraint.start },
      );
      if (found[0].symbols.length) stretches.splice(-1, 1, ...(before ? this.chosenTogether(before, found) : [found]));
    }
    return stretches;
  }

  /**
   * @param {ArrayLike<number>[]} probabilities
   * @param {number} first
   * @param {number} end
   * @param {{context: Context, state: State}} start
   */
  readingsOf(probabilities, first, end, start) {
    const { floor } = this.settings;
    let [beam, wasIdle] = [[new Prefix([], 0, start.context, start.state, 1)], true];
    beam[0].inBlank = 1;
    for (let step = first; step < end; step += 1) {
      const [row, choices] = [probabilities[step], /** @type {Choice[]} */ ([])];
      for (let label = 1; label < row.length; label += 1)
        if (row[label] > floor) choices.push({ share: row[label], label });
      // A sign with no letter to carry it must be able to vanish, so a blank is never 0.
      if (choices.length || !wasIdle)
        beam = this.advanced(
          beam,
          step,
          Math.max(row[0], floor ** 2),
          sorted(choices, (each) => -each.share).slice(0, this.settings.beam),
        );
      wasIdle = !choices.length;
    }
    /** @type {Map<string, Reading>} */
    const found = new Map();
    for (const prefix of beam) {
      const symbols = last(prefix.symbols)?.text === " " ? prefix.symbols.slice(0, -1) : prefix.symbols;
      const [score, context] =
        symbols.length && symbols === prefix.symbols ? this.step(prefix.context, " ") : [0, prefix.context];
      const state = this.constraint.step(prefix.state, " ") ?? prefix.state;
      const reading = found.get(textOf(symbols)) ?? { symbols, share: 0, context, state };
      reading.share += (prefix.inBlank + prefix.inSymbol) * prefix.factor * this.factor(score);
      found.set(textOf(symbols), reading);
    }
    return normalised([...found.values()]);
  }

  /**
   * The beam one step later. Its first prefix is the best, and scores 1.
   * @param {Prefix[]} beam
   * @param {number} step
   * @param {number} blank
   * @param {Choice[]} choices
   */
  advanced(beam, step, blank, choices) {
    const following = new Map(
      beam.map((prefix) => [prefix, { prefix, inBlank: (prefix.inBlank + prefix.inSymbol) * blank, inSymbol: 0 }]),
    );
    const lowest = this.settings.floor * Math.max(blank, choices[0]?.share ?? 0);
    for (const own of [...following.values()]) {
      const [{ prefix }, total] = [own, own.prefix.inBlank + own.prefix.inSymbol];
      for (const { share, label } of choices) {
        if (total * share * prefix.factor < lowest) break;
        if (label === prefix.label) own.inSymbol += prefix.inSymbol * share;
        if (!prefix.children.has(label)) prefix.children.set(label, this.extended(prefix, label, step));
        const child = prefix.children.get(label);
        if (!child) continue;
        const gain = (label === prefix.label ? prefix.inBlank : total) * share;
        const sums = following.get(child) ?? { prefix: child, inBlank: 0, inSymbol: 0 };
        // The symbol lies where most of its probability does, not where it was first thought of.
        if (gain > sums.inBlank + child.inSymbol) child.symbols = [...prefix.symbols, { ...last(child.symbols), step }];
        sums.inSymbol += gain;
        following.set(child, sums);
      }
    }
    for (const prefix of beam) prefix.inBlank = prefix.inSymbol = 0;
    const scored = [...following.values()].map((each) => ({
      ...each,
      score: (each.inBlank + each.inSymbol) * each.prefix.factor,
    }));
    const ranked = sorted(scored, (each) => -each.score).slice(0, this.settings.beam);
    const top = ranked[0].score;
    return ranked
      .filter((each) => each.score >= this.settings.floor * top)
      .map(({ prefix, inBlank, inSymbol }) =>
        Object.assign(prefix, { inBlank: inBlank / top, inSymbol: inSymbol / top }),
      );
  }

  /** @param {Prefix} prefix @param {number} label @param {number} step */
  extended(prefix, label, step) {
    const text = this.labels[label];
    const state = this.constraint.step(prefix.state, text);
    if (!state) return null;
    const [languageScore, context] = this.step(prefix.context, text);
    return new Prefix(
      [...prefix.symbols, { text, step, languageScore }],
      label,
      context,
      state,
      prefix.factor * this.factor(languageScore),
    );
  }

  /** @param {Context} context @param {string} symbol @returns {[number, Context]} */
  step(context, symbol) {
    const { symbol_bonus: bonus, most_cost: mostCost } = this.settings;
    const [share, after] = this.language.step(context, symbol, Math.exp(-bonus), Math.exp(-mostCost));
    return [Math.log(share) + bonus, after];
  }

  /** @param {number} score */
  factor(score) {
    return Math.exp(this.settings.language_weight * score);
  }

  /**
   * The text's score and the context after it, with a space at its end.
   * @param {Context} context
   * @param {string} text
   */
  contextAfter(context, text) {
    let score = 0;
    for (const symbol of `${text} `) {
      const [added, after] = this.step(context, symbol);
      [score, context] = [score + added, after];
    }
    return { score, context };
  }

  /**
   * The search went on from the best reading before. Here the next best are tried with what follows too.
   * @param {Reading[]} before
   * @param {Reading[]} found
   */
  chosenTogether(before, found) {
    const [earlier, later] = [before.slice(0, CARRIED), found.slice(0, CARRIED)];
    if (earlier.length === 1) return [before, found];
    const scores = earlier.map((first) =>
      later.map((second) => this.contextAfter(first.context, textOf(second.symbols)).score),
    );
    const joint = earlier.map((first, m) =>
      later.map((second, n) => first.share * second.share * this.factor(scores[m][n] - scores[0][n])),
    );
    return [
      reweighed(
        before,
        joint.map((row) => sum(row, Number)),
      ),
      reweighed(
        found,
        later.map((_, n) => sum(joint, (row) => row[n])),
      ),
    ];
  }

  /**
   * Where a letter or digit that is not allowed was seen, the allowed ones share its probability.
   * @param {Float32Array} row
   */
  withinTheConstraint(row) {
    let [spare, allowed, dropped] = [0, 0, 0];
    row.forEach((share, label) => {
      if (!this.isLetterOrDigit[label]) dropped += this.isAllowed[label] ? 0 : share;
      else if (this.isAllowed[label]) allowed += share + 1e-12;
      else spare += share;
    });
    const gain = spare / Math.max(allowed, 1e-12);
    return Float64Array.from(row, (share, label) => {
      if (!label) return share + dropped;
      return this.isAllowed[label] ? share + Number(this.isLetterOrDigit[label]) * (share + 1e-12) * gain : 0;
    });
  }
}

/** @param {Reading[]} readings */
function normalised(readings) {
  const total = sum(readings, (each) => each.share);
  return sorted(
    readings.map((each) => ({ ...each, share: each.share / total })),
    (each) => -each.share,
  );
}

/**
 * The first few share what they had by these weights.
 * @param {Reading[]} readings
 * @param {number[]} weights
 */
function reweighed(readings, weights) {
  const scale = sum(weights, (_, n) => readings[n].share) / sum(weights, Number);
  return normalised(readings.map((each, n) => (n < weights.length ? { ...each, share: weights[n] * scale } : each)));
}
