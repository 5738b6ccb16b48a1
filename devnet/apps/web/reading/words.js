// @ts-check
// Stage 7: cut a line's readings into words and syllables, each with its box, its confidence and its alternatives.
import { clamp, last, least, lowestAt, pairwise, sorted, sum } from "./numbers.js";
import { BLOCK } from "./recognition.js";
import { textOf } from "./search.js";
import { cleanText, mayFollow, SYLLABLE, UNREADABLE } from "./spelling.js";

/**
 * @typedef {import("./search.js").Reading} Reading
 * @typedef {import("./search.js").Symbol} Symbol
 * @typedef {import("./recognition.js").Recognised} Recognised
 * @typedef {import("./settings.js").LineSettings} LineSettings
 * @typedef {object} Span A word, or one of its syllables. Its places are in the crop.
 * @property {string} text
 * @property {number} confidence
 * @property {number[]} edges Left, top, right and bottom.
 * @property {number} baseline
 * @property {Span[]} syllables
 * @property {import("../devnet.js").Alternative[]} alternatives
 */

/** @param {Reading[][]} stretches @param {Recognised} seen @param {string[]} labels @param {LineSettings} settings */
export function wordsOf(stretches, seen, labels, settings) {
  const found = stretches.flatMap((readings) =>
    split(readings[0].symbols, /[^ ]+/gu).map((symbols) => ({ symbols, readings })),
  );
  const { size, probabilities } = seen;
  const width = seen.strip.length / size.height;
  const isInk = (/** @type {number} */ x, /** @type {number} */ y) => seen.strip[y * width + x] > settings.ink_level;
  const [step, third, ink] = [
    Math.floor(width / probabilities.length),
    Math.floor(size.textHeight / 3),
    new Int32Array(width),
  ];
  for (let y = size.middle - third; y <= size.middle + third; y += 1)
    for (let x = 0; x < width; x += 1) ink[x] += Number(isInk(x, y));
  const gaps = pairwise(found).map(([left, right]) =>
    gap(ink, last(left.symbols).step * step, (right.symbols[0].step + 1) * step),
  );

  /** @param {Symbol[]} symbols @param {number} start @param {number} end @returns {Span} */
  function span(symbols, start, end) {
    const peak = least(symbols, (each) =>
      Math.max(...probabilities.slice(each.step, each.step + 2).map((row) => row[labels.indexOf(each.text)])),
    );
    const confidence = textOf(symbols).includes(UNREADABLE) ? 0 : peak;
    return {
      text: cleanText(textOf(symbols)),
      confidence,
      ...place(isInk, start, end, seen),
      syllables: [],
      alternatives: [],
    };
  }

  return found.map(({ symbols, readings }, n) => {
    const [first, limit] = [gaps[n - 1] ?? 0, gaps[n] ?? width];
    const reach = size.textHeight * (textOf(symbols).includes(UNREADABLE) ? 4 : 1.3); // Of ink beyond its symbol's step.
    let start = Math.max(first, Math.trunc(symbols[0].step * step - reach));
    let end = Math.min(limit, Math.trunc(last(symbols).step * step + reach));
    const inked = [...ink.subarray(start, end)].flatMap((count, x) => (count ? [x] : []));
    if (inked.length) [start, end] = [start + Math.max(0, inked[0] - 2), Math.min(end, start + last(inked) + 3)];
    const parts = split(symbols, SYLLABLE);
    const cuts = [
      start,
      ...pairwise(parts).map(([left, right]) => clamp(((last(left).step + right[0].step + 1) * step) >> 1, start, end)),
      end,
    ];
    const word = { ...span(symbols, start, end), syllables: parts.map((part, m) => span(part, cuts[m], cuts[m + 1])) };
    return weighed(word, symbols, rivalsOf(readings, first / step, limit / step), settings);
  });
}

/**
 * The symbols of each match.
 * @param {Symbol[]} symbols
 * @param {RegExp} pattern
 */
function split(symbols, pattern) {
  const text = textOf(symbols);
  const count = (/** @type {number} */ end) => [...text.slice(0, end)].length;
  return [...text.matchAll(pattern)].map((match) =>
    symbols.slice(count(match.index), count(match.index + match[0].length)),
  );
}

/**
 * What each reading has between two steps, with its share.
 * @param {Reading[]} readings
 * @param {number} first
 * @param {number} end
 */
function rivalsOf(readings, first, end) {
  /** @type {Map<string, number>} */
  const shares = new Map();
  for (const { symbols, share } of readings) {
    const text = cleanText(textOf(symbols.filter((each) => first <= each.step + 0.5 && each.step + 0.5 < end)));
    shares.set(text, (shares.get(text) ?? 0) + share);
  }
  return shares;
}

/**
 * @param {Span} word
 * @param {Symbol[]} symbols
 * @param {Map<string, number>} rivals
 * @param {LineSettings} settings
 * @returns {Span}
 */
function weighed(word, symbols, rivals, settings) {
  const share = clamp(rivals.get(word.text) ?? 0, settings.floor, 1 - settings.floor);
  const languageScore = sum(symbols, (each) => each.languageScore);
  const evidence = [
    1,
    Math.log(share / (1 - share)),
    word.confidence,
    Math.min(languageScore, 0),
    Math.log(symbols.length),
  ];
  const odds = sum(evidence, (each, n) => settings.confidence[n] * each);
  const confidence = word.text.includes(UNREADABLE) ? 0 : (1 + Math.tanh(odds / 2)) / 2;
  // The alternatives share the doubt, and none comes out surer than the word itself.
  const scale = Math.min(confidence / share, (1 - confidence) / (1 - share));
  const alternatives = sorted([...rivals], ([, each]) => -each)
    .filter(([text]) => text && text !== word.text && mayFollow("", text[0]) && !text.includes(UNREADABLE))
    .map(([text, each]) => ({ text, confidence: Math.min(each, share) * scale }));
  return { ...word, confidence, alternatives };
}

/**
 * The column between two words that has the least ink around it.
 * @param {Int32Array} ink
 * @param {number} start
 * @param {number} end
 */
function gap(ink, start, end) {
  const around = (/** @type {number} */ x) => sum([1, 2, 3, 4, 3, 2, 1], (weight, n) => weight * ink[x - 3 + n]);
  return lowestAt(start + 3, Math.min(Math.max(end - 3, start + 4), ink.length - 3), around);
}

/**
 * The edges and the baseline of some of the strip's columns, in the crop.
 * @param {(x: number, y: number) => boolean} isInk
 * @param {number} start
 * @param {number} limit
 * @param {Recognised} seen
 */
function place(isInk, start, limit, seen) {
  const [{ size, spacing }, end] = [seen, Math.max(limit, start + 1)];
  const hasInk = Array.from({ length: size.height }, (_, y) => {
    for (let x = start; x < Math.min(end, seen.strip.length / size.height); x += 1) if (isInk(x, y)) return true;
    return false;
  });
  let [top, bottom] = [size.middle - (size.textHeight >> 1), size.middle + (size.textHeight >> 1)];
  // Ink counts only while it joins the word, as the strip may hold parts of the lines above and below.
  while (hasInk.slice(Math.max(top - 4, 0), top).includes(true)) top -= 1;
  while (hasInk.slice(bottom, bottom + 4).includes(true)) bottom += 1;
  const [left, right, scale] = [start * spacing, end * spacing, seen.textHeight / size.textHeight];
  const middles = seen.middles.slice(
    Math.min(Math.trunc(left / BLOCK), seen.middles.length - 1),
    Math.trunc(right / BLOCK) + 1,
  );
  const [upper, lower] = [
    Math.min(...middles) + (top - size.middle) * scale,
    Math.max(...middles) + (bottom - size.middle) * scale,
  ];
  return {
    edges: [seen.left + left, upper, seen.left + right, lower],
    baseline: middles[middles.length >> 1] + seen.textHeight / 2,
  };
}
