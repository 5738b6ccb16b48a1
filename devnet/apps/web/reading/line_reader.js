// @ts-check
// Stages 5 to 7 together: from crops to words. What has been read so far is the context of the next crop.
import { Language } from "./language.js";
import { last } from "./numbers.js";
import { Search } from "./search.js";
import { wordsOf } from "./words.js";

/**
 * @typedef {import("./words.js").Span} Span
 * @typedef {{ only: string | null; language: string; words: import("./language.js").WordList | null }} Options
 */

export class LineReader {
  /**
   * @param {import("./recognition.js").LineRecogniser} recogniser
   * @param {import("./language.js").LanguageModel} model
   * @param {Options} options
   * @param {import("./constraints.js").Spelling} constraint
   */
  constructor(recogniser, model, { language, words }, constraint, settings = recogniser.settings) {
    this.recogniser = recogniser;
    this.language = language;
    this.settings = settings;
    this.search = new Search(
      recogniser.labels,
      new Language(model, language, words, settings.own_words_share),
      constraint,
      settings,
    );
    this.context = this.search.language.start;
  }

  /** @param {string} text */
  startAfter(text) {
    const { start } = this.search.language;
    this.context = text ? this.search.contextAfter(start, text).context : start;
  }

  /** @param {import("./pixels.js").Grey} crop */
  async read(crop) {
    const words = [];
    for (const seen of await this.recogniser.recognise(crop)) {
      const stretches = this.search.readings(seen.probabilities, this.context);
      if (stretches.length) this.context = last(stretches)[0].context;
      words.push(...wordsOf(stretches, seen, this.recogniser.labels, this.settings));
    }
    return this.language === "ne" ? words.map(asNepaliIsTyped) : words;
  }
}

/**
 * Nepali has its eyelash ra as र् with a zero-width joiner, and Marathi as ऱ्.
 * @param {Span} span
 * @returns {Span}
 */
function asNepaliIsTyped(span) {
  const typed = (/** @type {string} */ text) => text.replaceAll("ऱ्", "र्\u200d");
  const alternatives = span.alternatives.map((each) => ({ ...each, text: typed(each.text) }));
  return { ...span, text: typed(span.text), syllables: span.syllables.map(asNepaliIsTyped), alternatives };
}
