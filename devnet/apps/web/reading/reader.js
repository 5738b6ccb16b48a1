// @ts-check
// Grey pixels in, their text out: the stages behind their options.
import { asFound, described } from "./found_lines.js";
import { ANY_LANGUAGE, LANGUAGES, NO_LANGUAGE, WordList } from "./language.js";
import { LineReader } from "./line_reader.js";
import * as pipeline from "./pipeline.js";
import { textAndBlocks } from "./results.js";
import { cleanText } from "./spelling.js";
import * as suggesting from "./suggesting.js";

/**
 * @import { Page, ReadOptions, SuggestOptions } from "../devnet.js"
 * @import { Detector } from "./detection.js"
 * @import { Options } from "./line_reader.js"
 * @import { Models } from "./models.js"
 * @import { Pyramid } from "./pixels.js"
 * @import { Segment } from "./tracing.js"
 * @typedef {{ grey: Pyramid; byColour: () => Promise<Pyramid | null> }} Decoded
 */

/** @param {string} name @param {string | undefined} value @param {string[]} choices */
function requireChoice(name, value, choices) {
  if (value && !choices.includes(value)) {
    throw new RangeError(`${name} must be one of ${choices.join(", ")}, not ${value}`);
  }
}

/** @param {ReadOptions} options @returns {Options} */
function checked({ only, language, words }) {
  requireChoice("only", only, ["digits", "letters"]);
  requireChoice("language", language, [...LANGUAGES, NO_LANGUAGE]);
  if (words && !Array.isArray(words)) throw new RangeError("words must be a list of texts");
  const listed = new WordList((words ?? []).map(cleanText));
  return { only: only || null, language: language || ANY_LANGUAGE, words: listed.words.length ? listed : null };
}

/**
 * Ink may differ from its paper only in colour, so a page with nothing in grey is searched by its colours.
 * @param {Decoded} decoded
 * @param {Detector} detector
 */
async function searched({ grey, byColour }, detector) {
  const isSure = (/** @type {Segment} */ segment) => segment.certainty >= detector.settings.sure_certainty;
  const segments = await pipeline.findSegments(grey, detector);
  const other = segments.some(isSure) ? null : await byColour();
  const otherSegments = other ? await pipeline.findSegments(other, detector) : [];
  if (other && otherSegments.some(isSure)) {
    return { picture: other, ...pipeline.linesOf(otherSegments, other, detector.settings) };
  }
  return { picture: grey, ...pipeline.linesOf(segments, grey, detector.settings) };
}

/** @param {Decoded} decoded @param {Detector} detector @param {ReadOptions["lines"]} given */
async function linesToRead(decoded, detector, given) {
  const fault = pipeline.sizeFault(decoded.grey);
  if (fault) return { picture: decoded.grey, lines: [], warnings: [fault] };
  if (given) return { picture: decoded.grey, lines: given.map(asFound), warnings: [] };
  return searched(decoded, detector);
}

/** @param {Models} models @param {Decoded} decoded */
export async function findLines(models, decoded) {
  const { lines } = await searched(decoded, models.detector);
  return lines.map(described);
}

/** @param {Models} models @param {Decoded} decoded @param {ReadOptions} given @returns {Promise<Page>} */
export async function read({ detector, recogniser, languageModel }, decoded, given) {
  const reader = new LineReader(recogniser, languageModel, checked(given));
  const found = await linesToRead(decoded, detector, given.lines);
  const { picture } = found;
  const { lines, warnings } = await pipeline.readLines(
    picture,
    found.lines,
    reader,
    detector.settings,
    given.onProgress,
  );
  return {
    number: 1,
    width: picture.width,
    height: picture.height,
    angle: pipeline.angleOf(lines),
    lines,
    warnings: [...found.warnings, ...warnings],
    error: null,
    ...textAndBlocks(lines),
  };
}

/** @param {Models} models @param {Pyramid} picture @param {SuggestOptions} given */
export async function suggest(models, picture, { top = 5, before = "", language, words }) {
  if (!(top >= 1)) throw new RangeError(`top must be at least 1, not ${top}`);
  const reader = new LineReader(models.recogniser, models.languageModel, checked({ language, words }), true);
  const candidates = await suggesting.suggest(picture, models.detector, reader, before);
  return candidates.slice(0, top);
}
