// @ts-check
// What was read from a picture, and what a person has made of it. The reading itself never changes.
import { textAndBlocks } from "../reading/results.js";

/**
 * @typedef {import("../devnet.js").Line} Line
 * @typedef {object} Edit
 * @property {string} text
 * @property {boolean} checked
 * @property {number[]} settled The places of unsure words that a person has accepted.
 * @property {string} [saved] The text, as it was last saved for training.
 * @typedef {{ id: string; name: string; picture: Blob; page: import("../devnet.js").Page; edits: Edit[]; isRead:
 *   boolean; }} Sheet
 * @typedef {{ text: string; start: number; end: number; origin: number; unsure: boolean }} Token
 */

/** @param {Line} line @returns {Edit} */
export const unedited = (line) => ({ text: line.text, checked: false, settled: [] });

/**
 * The words of the edited text. `origin` is the place of the word that was read there, or -1.
 * @param {Line} line
 * @param {Edit} edit
 * @returns {Token[]}
 */
export function tokensOf({ words }, edit) {
  const matches = [...edit.text.matchAll(/\S+/g)];
  let next = 0;
  return matches.map(({ 0: text, index: start }, n) => {
    const origin = matches.length === words.length ? n : words.findIndex((word, m) => m >= next && word.text === text);
    next = Math.max(next, origin + 1);
    const isAsRead = words[origin]?.text === text;
    return {
      text,
      start,
      end: start + text.length,
      origin,
      unsure: isAsRead && words[origin].unsure && !edit.checked && !edit.settled.includes(origin),
    };
  });
}

/**
 * A line counts as checked once a person has worked on it, and no unsure word is left.
 * @param {Line} line
 * @param {Edit} edit
 * @returns {Edit}
 */
export const worked = (line, edit) => ({ ...edit, checked: !tokensOf(line, edit).some((each) => each.unsure) });

/**
 * The page with the corrections. A line that has been emptied is left out.
 * @param {Sheet} sheet
 * @returns {import("../devnet.js").Page}
 */
export function correctedPage({ page, edits }) {
  const lines = page.lines
    .map((line, n) => {
      const words = tokensOf(line, edits[n]).map(({ text, origin, unsure }) => {
        const word = line.words[origin];
        return word?.text === text
          ? { ...word, unsure }
          : { text, confidence: 1, unsure, box: (word ?? line).box, characters: [], alternatives: [] };
      });
      return { ...line, words, text: words.map((word) => word.text).join(" ") };
    })
    .filter((line) => line.text);
  return { ...page, lines, ...textAndBlocks(lines) };
}
