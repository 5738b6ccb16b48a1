// @ts-check
// Grey pixels in, their text out: the stages behind their options.
import { Spelling } from "./constraints.js";
import { asFound, described } from "./found_lines.js";
import { ANY_LANGUAGE, LANGUAGES, NO_LANGUAGE, WordList } from "./language.js";
import { LineReader } from "./line_reader.js";
import * as pipeline from "./pipeline.js";
import { Pyramid } from "./pixels.js";
import { textAndBlocks } from "./results.js";
import { cleanText } from "./spelling.js";
import * as suggesting from "./suggesting.js";

/**
 * @typedef {import("./models.js").Models} Models
 * @typedef {import("./pixels.js").Grey} Grey
 * @typedef {import("../devnet.js").ReadOptions} ReadOptions
 */
const [SMALLEST_SIDE, MOST_ELONGATED] = [8, 500];

/** @param {ReadOptions} options @returns {import("./line_reader.js").Options} */
function checked({ only, language, words }) {
  const requireChoice = (
    /** @type {string} */ name,
    /** @type {string | undefined} */ value,
    /** @type {string[]} */ choices,
  ) => {
    if (value && !choices.includes(value))
      throw new RangeError(`${name} must be one of ${choices.join(", ")}, not ${value}`);
  };
  requireChoice("only", only, ["digits", "letters"]);
  requireChoice("language", language, [...LANGUAGES, NO_LANGUAGE]);
  if (words && !Array.isArray(words)) throw new RangeError("words must be a list of texts");
  return {
    only: only ?? null,
    language: language || ANY_LANGUAGE,
    words: words?.length ? new WordList(words.map(cleanText)) : null,
  };
}

/** @param {Grey} grey */
function sizeFault({ width, height }) {
  const [short, long] = [Math.min(width, height), Math.max(width, height)];
  return short < SMALLEST_SIDE || long > MOST_ELONGATED * short
    ? `${width} by ${height} pixels is too small or thin to read`
    : null;
}

/** @param {Models} models @param {Grey} grey */
export async function findLines(models, grey) {
  return sizeFault(grey) ? [] : (await pipeline.findLines(new Pyramid(grey), models.detector)).lines.map(described);
}

/**
 * @param {Models} models
 * @param {Grey} grey
 * @param {ReadOptions} given
 * @returns {Promise<import("../devnet.js").Page>}
 */
export async function read({ detector, recogniser, languageModel }, grey, given) {
  const [options, fault, picture] = [checked(given), sizeFault(grey), new Pyramid(grey)];
  const marked = fault
    ? { lines: [], warnings: [fault] }
    : given.lines && { lines: given.lines.map(asFound), warnings: [] };
  const found = marked ?? (await pipeline.findLines(picture, detector));
  const reader = new LineReader(recogniser, languageModel, options, new Spelling(options.only));
  const { lines, warnings: unread } = await pipeline.readLines(
    picture,
    found.lines,
    reader,
    detector.settings,
    given.onProgress,
  );
  const warnings = [...found.warnings, ...unread];
  const { width, height } = grey;
  return {
    number: 1,
    width,
    height,
    angle: pipeline.angleOf(lines),
    lines,
    warnings,
    error: null,
    ...textAndBlocks(lines),
  };
}

/** @param {Models} models @param {Grey} grey @param {import("../devnet.js").SuggestOptions} given */
export async function suggest(models, grey, { top = 5, before = "", language, words }) {
  const options = checked({ language, words });
  if (!(top >= 1)) throw new RangeError(`top must be at least 1, not ${top}`);
  return sizeFault(grey) ? [] : (await suggesting.suggest(new Pyramid(grey), models, options, before)).slice(0, top);
}
