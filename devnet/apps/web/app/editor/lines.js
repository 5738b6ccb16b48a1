// @ts-check
// A line's text, and what a person does to it. Only a person checks a line.
import { UNREADABLE } from "../../reading/spelling.js";

/**
 * @import { Word } from "../../devnet.js"
 * @import { Line } from "./types.js"
 * @typedef {{ text: string; start: number; end: number; word?: Word; unsure: boolean }} Token
 */

/**
 * Nothing automatic may change such a line.
 * @param {Line | undefined} line
 */
export const isAPersons = (line) => Boolean(line?.checked || line?.edited);

/**
 * What tells each line from the others, in this tab and in any other: its outline.
 * @param {Line[]} lines
 */
export function byKey(lines) {
  /** @type {Map<string, Line>} */
  const keyed = new Map();
  for (const line of lines) {
    let key = line.outline.join(" ");
    while (keyed.has(key)) key += "+";
    keyed.set(key, line);
  }
  return keyed;
}

/** @param {Line} line @param {string} text @returns {Line} */
export const typed = (line, text) => ({ ...line, text, edited: true, checked: false });

/** @param {Line} line @param {Token} token @param {string} text @returns {Line} */
export function withChoice(line, token, text) {
  const words = line.words.map((word) => (word === token.word ? { ...word, unsure: false } : word));
  return typed({ ...line, words }, line.text.slice(0, token.start) + text + line.text.slice(token.end));
}

/**
 * The words of the text, each with the word that was read in its place, if that is known.
 * @param {Line} line
 * @returns {Token[]}
 */
export function tokensOf(line) {
  const matches = [...line.text.matchAll(/\S+/g)];
  const texts = matches.map(([text]) => text);
  const origins = originsOf(texts, line.words);
  return matches.map(({ 0: text, index: start }, place) => {
    const word = origins[place];
    const isDoubted = text.includes(UNREADABLE) || (word?.text === text && word.unsure);
    return { text, start, end: start + text.length, word, unsure: isDoubted && !line.checked };
  });
}

/**
 * By the cheapest edit from the words to the texts. A text takes a word's place only if it is like it, or if nothing
 * around it was added or taken out.
 * @param {string[]} texts
 * @param {Word[]} words
 */
function originsOf(texts, words) {
  const costs = Array.from({ length: texts.length + 1 }, () => new Float64Array(words.length + 1));
  const paired = (/** @type {number} */ text, /** @type {number} */ word) =>
    costs[text + 1][word + 1] + unlikeness(texts[text], words[word]);
  for (let text = texts.length; text >= 0; text -= 1) {
    for (let word = words.length; word >= 0; word -= 1) {
      const isAtAnEnd = text === texts.length || word === words.length;
      costs[text][word] = isAtAnEnd
        ? texts.length - text + words.length - word
        : Math.min(paired(text, word), costs[text + 1][word] + 1, costs[text][word + 1] + 1);
    }
  }
  /** @type {(Word | undefined)[]} */
  const origins = [];
  for (let word = 0; origins.length < texts.length && word < words.length;) {
    const text = origins.length;
    if (costs[text][word] === paired(text, word)) {
      const isSure = texts.length === words.length || unlikeness(texts[text], words[word]) < 1;
      origins.push(isSure ? words[word] : undefined);
      word += 1;
    } else if (costs[text][word] === costs[text + 1][word] + 1) {
      origins.push(undefined);
    } else {
      word += 1;
    }
  }
  return origins;
}

/**
 * 0 for the same text, and under 1 for one of its other readings or a small change of it.
 * @param {string} text
 * @param {Word} word
 */
function unlikeness(text, word) {
  if (text === word.text) return 0;
  if (word.alternatives.some((other) => other.text === text)) return 0.25;
  const shared = [...text].filter((symbol) => word.text.includes(symbol)).length;
  return 1.75 - (1.25 * shared) / Math.max(text.length, word.text.length);
}

/**
 * As a saved result has a line.
 * @param {Line} line
 * @returns {Line}
 */
export function withWordsOfItsText(line) {
  const words = tokensOf(line).map(({ text, word, unsure }) => {
    if (word?.text === text) return { ...word, unsure };
    return { text, confidence: 1, unsure, box: (word ?? line).box, characters: [], alternatives: [] };
  });
  return { ...line, words, text: words.map((word) => word.text).join(" ") };
}
