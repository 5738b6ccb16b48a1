// @ts-check
// Stages 5 to 8 together: from crops to words. What has been read so far is the context of the next crop.
import { Spelling } from "./constraints.js";
import { Language, NO_LANGUAGE } from "./language.js";
import { last, runsOf } from "./numbers.js";
import { columnsOf } from "./pixels.js";
import { Search, textOf } from "./search.js";
import { reconsidered, viewsOf } from "./second_look.js";
import { WordCutter } from "./words.js";

/**
 * @import { LanguageModel, WordList } from "./language.js"
 * @import { Grey } from "./pixels.js"
 * @import { LineRecogniser, Recognised } from "./recognition.js"
 * @import { Placed, Span } from "./words.js"
 * @typedef {{ only: string | null; language: string; words: WordList | null }} Options
 */
const MARGIN = 10; // Columns of the strip, beside the ink of a word that gets a second look.

export class LineReader {
  /** @param {LineRecogniser} recogniser @param {LanguageModel} model @param {Options} options */
  constructor(recogniser, model, options, isOneWord = false) {
    this.recogniser = recogniser;
    this.options = options;
    this.settings = recogniser.settings;
    // A keyboard needs rivals even for a clear word, so its search follows far less likely texts.
    const searching = isOneWord ? { ...this.settings, floor: this.settings.floor ** 3 } : this.settings;
    const language = new Language(model, options.language, options.words, searching);
    this.search = new Search(recogniser.labels, language, new Spelling(options.only, isOneWord), searching);
    this.before = this.search.start;
  }

  /** @param {string} text */
  startAfter(text) {
    const { start } = this.search;
    this.before = text ? { ...start, context: this.search.scoreOf(start.context, `${text} `).context } : start;
  }

  /** @param {Grey} crop */
  async read(crop) {
    const words = [];
    for (const seen of await this.recogniser.recognise(crop)) words.push(...(await this.#wordsOf(seen, crop)));
    return this.options.language === "ne" ? words.map(asNepaliIsTyped) : words;
  }

  /** @param {Recognised} seen @param {Grey} crop */
  async #wordsOf(seen, crop) {
    const { search } = this;
    const probabilities = search.withinTheConstraint(seen.probabilities);
    const stretches = search.stretches(probabilities, this.before);
    if (!stretches.length) return [];
    const weights = this.settings[confidenceSetting(this.options)];
    const cutter = new WordCutter(seen, search.labels, weights, search.settings);
    for (const words of runsOf(cutter.placedWords(stretches), (word) => word.stretch)) {
      const number = words[0].stretch;
      const { readings } = stretches[number];
      if (words.every((word) => cutter.confidence(word, readings) >= this.settings.second_look_below)) continue;
      const views = await viewsOf(cutOut(words, cutter, seen, crop), this.recogniser);
      const following = textOf(stretches[number + 1]?.readings[0].symbols ?? []);
      stretches[number] = reconsidered(stretches[number], probabilities, views, following, search);
    }
    this.before = { ...search.start, context: last(stretches).readings[0].context };
    return cutter.placedWords(stretches).map((word) => cutter.span(word, stretches[word.stretch].readings));
  }
}

/**
 * The name of the weights that were fitted for this way to read.
 * @param {Options} options
 */
function confidenceSetting({ only, language, words }) {
  if (only === "digits") return "confidence_of_digits";
  if (language === NO_LANGUAGE) return "confidence_without_language";
  return words ? "confidence_with_own_words" : "confidence";
}

/** @param {Placed[]} words @param {WordCutter} cutter @param {Recognised} seen @param {Grey} crop */
function cutOut(words, cutter, seen, crop) {
  const start = Math.max(words[0].first, cutter.inkedColumns(words[0]).start - MARGIN);
  const end = Math.min(last(words).last, cutter.inkedColumns(last(words)).end + MARGIN);
  const left = Math.min(seen.left + Math.trunc(start * seen.spacing), seen.right - 1);
  const right = Math.min(seen.left + Math.trunc(end * seen.spacing), seen.right);
  return columnsOf(crop, left, Math.max(right, left + 1));
}

/**
 * Nepali has its eyelash ra as र् with a zero-width joiner, and Marathi as ऱ्.
 * @param {Span} span
 * @returns {Span}
 */
function asNepaliIsTyped(span) {
  const respelt = (/** @type {string} */ text) => text.replaceAll("ऱ्", "र्\u200d");
  return {
    ...span,
    text: respelt(span.text),
    syllables: span.syllables.map(asNepaliIsTyped),
    alternatives: span.alternatives.map((other) => ({ ...other, text: respelt(other.text) })),
  };
}
