// @ts-check
// Stage 6: from probabilities to texts, by a CTC prefix beam search with the language model, under a constraint.
import { last, pairwise, sorted, sum } from "./numbers.js";

/**
 * @import { Spelling, State } from "./constraints.js"
 * @import { Context, Language } from "./language.js"
 * @import { LineSettings } from "./settings.js"
 * @typedef {Float32Array | Float64Array} Row A probability for each label.
 * @typedef {{ text: string; step: number; languageScore: number }} Symbol
 * @typedef {{ symbols: Symbol[]; share: number; context: Context; state: State }} Reading One way to read a stretch.
 * @typedef {{ label: number; probability: number }} Choice
 *
 * @typedef {object} Stretch The steps between two sure spaces.
 * @property {number} first
 * @property {number} end
 * @property {Reading[]} readings Best first.
 * @property {Reading} before What the search went on from.
 *
 * @typedef {object} Prefix The start of a text.
 * @property {Symbol[]} symbols
 * @property {number} label Of the last symbol.
 * @property {Context} context
 * @property {State} state
 * @property {number} languageFactor
 * @property {Map<number, Prefix | null>} longer By the next label. Null if it cannot follow.
 *
 * @typedef {{ inBlank: number; inSymbol: number }} Paths The ways in which the steps spell a prefix, by how they end.
 * @typedef {Map<Prefix, Paths>} Beam Best first.
 */
export const BLANK = 0; // The label.
const CARRIED = 4; // How many readings of a word the next word helps to choose among,
const LEAST_CARRIED = 0.02; // if they have this share against the best.
const OPENING = 4;

/** @param {Symbol[]} symbols */
export const textOf = (symbols) => symbols.map((symbol) => symbol.text).join("");

/** @param {Paths} paths */
const totalOf = (paths) => paths.inBlank + paths.inSymbol;

export class Search {
  /** @param {string[]} labels @param {Language} language @param {Spelling} constraint @param {LineSettings} settings */
  constructor(labels, language, constraint, settings) {
    this.labels = labels;
    this.language = language;
    this.constraint = constraint;
    this.settings = settings;
    /** @type {Reading} */
    this.start = { symbols: [], share: 1, context: language.start, state: constraint.start };
    this.isAllowed = labels.map((text, label) => label === BLANK || constraint.allows(text));
    this.isLetterOrDigit = labels.map((text, label) => label !== BLANK && /^[\p{L}\p{N}]+$/u.test(text));
  }

  /**
   * Those that hold any text.
   * @param {Row[]} probabilities They must be `withinTheConstraint`.
   * @param {Reading} before
   */
  stretches(probabilities, before) {
    const space = this.labels.indexOf(" ");
    const spaces = [...probabilities.keys()].filter((step) => probabilities[step][space] > this.settings.sure_space);
    /** @type {Stretch[]} */
    const stretches = [];
    for (const [start, end] of pairwise([-1, ...spaces, probabilities.length])) {
      const readings = this.readings(probabilities, start + 1, end, before);
      if (!readings[0].symbols.length) continue;
      const stretch = { first: start + 1, end, readings, before };
      if (stretches.length) this.#chooseTogether(last(stretches), stretch);
      stretches.push(stretch);
      before = stretch.readings[0];
    }
    return stretches;
  }

  /**
   * Best first.
   * @param {Row[]} probabilities
   * @param {number} first
   * @param {number} end
   * @param {Reading} before
   */
  readings(probabilities, first, end, { context, state }) {
    const empty = { symbols: [], label: BLANK, context, state, languageFactor: 1, longer: new Map() };
    /** @type {Beam} */
    let beam = new Map([[empty, { inBlank: 1, inSymbol: 0 }]]);
    let wasIdle = true;
    for (let step = first; step < end; step += 1) {
      const choices = this.#choices(probabilities[step]);
      // A second step of nothing but blank changes no share.
      if (choices.length || !wasIdle) {
        // A sign with no letter to carry it must be able to vanish, so a blank is never 0.
        const blank = Math.max(probabilities[step][BLANK], this.settings.floor ** 2);
        beam = this.#pruned(this.#advanced(beam, step, blank, choices));
      }
      wasIdle = !choices.length;
    }
    return merged([...beam].map(([prefix, paths]) => this.#closed(prefix, paths)));
  }

  /**
   * The labels that are worth trying, likeliest first.
   * @param {Row} row
   */
  #choices(row) {
    /** @type {Choice[]} */
    const choices = [];
    for (let label = BLANK + 1; label < row.length; label += 1) {
      if (row[label] > this.settings.floor) choices.push({ label, probability: row[label] });
    }
    return sorted(choices, (choice) => -choice.probability).slice(0, this.settings.beam);
  }

  /**
   * Each prefix stays as it is, by a blank or by its last symbol again, or grows by one of the choices.
   * @param {Beam} beam
   * @param {number} step
   * @param {number} blank
   * @param {Choice[]} choices
   */
  #advanced(beam, step, blank, choices) {
    /** @type {Beam} */
    const following = new Map();
    for (const [prefix, paths] of beam) pathsOf(following, prefix).inBlank = totalOf(paths) * blank;
    const least = this.settings.floor * Math.max(blank, choices[0]?.probability ?? 0);
    for (const [prefix, paths] of beam) {
      const total = totalOf(paths);
      for (const { label, probability } of choices) {
        if (total * probability * prefix.languageFactor < least) break;
        const isRepeat = label === prefix.label;
        if (isRepeat) pathsOf(following, prefix).inSymbol += paths.inSymbol * probability;
        const longer = this.#longer(prefix, label, step);
        if (!longer) continue;
        const gain = (isRepeat ? paths.inBlank : total) * probability;
        const grown = pathsOf(following, longer);
        if (gain > grown.inBlank + (beam.get(longer)?.inSymbol ?? 0)) {
          // The symbol lies where most of its probability does, not where it was first thought of.
          longer.symbols = [...prefix.symbols, { ...last(longer.symbols), step }];
        }
        grown.inSymbol += gain;
      }
    }
    return following;
  }

  /**
   * The best few, scaled so that the very best scores 1.
   * @param {Beam} beam
   * @returns {Beam}
   */
  #pruned(beam) {
    const scored = [...beam].map(([prefix, paths]) => ({
      prefix,
      paths,
      score: totalOf(paths) * prefix.languageFactor,
    }));
    const ranked = sorted(scored, (entry) => -entry.score).slice(0, this.settings.beam);
    const best = ranked[0].score;
    const kept = new Map();
    for (const { prefix, paths, score } of ranked) {
      if (score < this.settings.floor * best) break;
      kept.set(prefix, { inBlank: paths.inBlank / best, inSymbol: paths.inSymbol / best });
    }
    return kept;
  }

  /** @param {Prefix} prefix @param {number} label @param {number} step */
  #longer(prefix, label, step) {
    if (!prefix.longer.has(label)) prefix.longer.set(label, this.#extended(prefix, label, step));
    return prefix.longer.get(label);
  }

  /** @param {Prefix} prefix @param {number} label @param {number} step @returns {Prefix | null} */
  #extended(prefix, label, step) {
    const text = this.labels[label];
    const state = this.constraint.step(prefix.state, text);
    if (!state) return null;
    const { score, context } = this.scoreOf(prefix.context, text);
    const symbols = [...prefix.symbols, { text, step, languageScore: score }];
    const languageFactor = prefix.languageFactor * this.factor(score);
    return { symbols, label, context, state, languageFactor, longer: new Map() };
  }

  /**
   * With the space after it, which is no symbol of the reading.
   * @param {Prefix} prefix
   * @param {Paths} paths
   * @returns {Reading}
   */
  #closed(prefix, paths) {
    const { symbols } = prefix;
    const share = totalOf(paths) * prefix.languageFactor;
    const state = this.constraint.step(prefix.state, " ") ?? prefix.state;
    if (!symbols.length || last(symbols).text === " ") {
      return { symbols: symbols.slice(0, -1), share, context: prefix.context, state };
    }
    const { score, context } = this.scoreOf(prefix.context, " ");
    return { symbols, share: share * this.factor(score), context, state };
  }

  /** @param {number} languageScore */
  factor(languageScore) {
    return Math.exp(this.settings.language_weight * languageScore);
  }

  /**
   * The text's language score, and the context after it.
   * @param {Context} context
   * @param {string} text
   */
  scoreOf(context, text) {
    let score = 0;
    for (const symbol of text) {
      const stepped = this.language.step(context, symbol);
      score += Math.log(stepped.share) + this.settings.symbol_bonus;
      context = stepped.context;
    }
    return { score, context };
  }

  /**
   * The search went on from the best earlier reading. Here the next best are tried with what follows too.
   * @param {Stretch} earlier
   * @param {Stretch} later
   */
  #chooseTogether(earlier, later) {
    const firsts = worthCarrying(earlier.readings);
    if (firsts.length === 1) return;
    const seconds = worthCarrying(later.readings);
    const ofFirsts = firsts.map(() => 0);
    const ofSeconds = seconds.map(() => 0);
    for (const [column, second] of seconds.entries()) {
      const opening = openingOf(textOf(second.symbols));
      const scores = firsts.map((first) => this.scoreOf(first.context, opening).score);
      for (const [row, first] of firsts.entries()) {
        const joint = first.share * second.share * this.factor(scores[row] - scores[0]);
        ofFirsts[row] += joint;
        ofSeconds[column] += joint;
      }
    }
    earlier.readings = reweighed(earlier.readings, ofFirsts);
    later.readings = reweighed(later.readings, ofSeconds);
  }

  /** @param {Row[]} probabilities */
  withinTheConstraint(probabilities) {
    return this.isAllowed.every(Boolean) ? probabilities : probabilities.map((row) => this.#allowedPart(row));
  }

  /**
   * Where a letter or digit that is not allowed was seen, the allowed ones share its probability.
   * @param {Row} row
   */
  #allowedPart(row) {
    const kept = new Float64Array(row.length);
    const heirs = [];
    let spare = 0;
    for (const [label, probability] of row.entries()) {
      if (this.isAllowed[label]) kept[label] += probability;
      else if (this.isLetterOrDigit[label]) spare += probability;
      else kept[BLANK] += probability;
      if (this.isAllowed[label] && this.isLetterOrDigit[label]) heirs.push(label);
    }
    const total = sum(heirs, (label) => row[label] + 1e-12);
    for (const label of heirs) kept[label] += ((row[label] + 1e-12) * spare) / total;
    return kept;
  }
}

/** @param {Beam} beam @param {Prefix} prefix */
function pathsOf(beam, prefix) {
  const paths = beam.get(prefix) ?? { inBlank: 0, inSymbol: 0 };
  beam.set(prefix, paths);
  return paths;
}

/** @param {Reading[]} readings */
function worthCarrying(readings) {
  return readings.slice(0, CARRIED).filter((reading) => reading.share >= LEAST_CARRIED * readings[0].share);
}

/**
 * As much of a text as the word before it bears on.
 * @param {string} text
 */
export const openingOf = (text) => text && `${text} `.slice(0, OPENING);

/**
 * One for each text, best first, with shares that sum to 1.
 * @param {Reading[]} readings
 */
export function merged(readings) {
  const total = sum(readings, (reading) => reading.share);
  /** @type {Map<string, Reading>} */
  const byText = new Map();
  for (const reading of readings) {
    const text = textOf(reading.symbols);
    const first = byText.get(text) ?? { ...reading, share: 0 };
    first.share += reading.share / total;
    byText.set(text, first);
  }
  return sorted([...byText.values()], (reading) => -reading.share);
}

/**
 * The first few share what they had by these weights.
 * @param {Reading[]} readings
 * @param {number[]} weights
 */
function reweighed(readings, weights) {
  const scale = sum(readings.slice(0, weights.length), (reading) => reading.share) / sum(weights, Number);
  const changed = weights.map((weight, place) => ({ ...readings[place], share: weight * scale }));
  return merged([...changed, ...readings.slice(weights.length)]);
}
