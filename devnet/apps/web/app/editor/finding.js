// @ts-check
// Search pages for words, as `devnet find` does, by the tables of `matching.py`.

/**
 * @import { Line } from "./types.js"
 * @typedef {object} Rules
 * @property {Record<string, string>} folded
 * @property {string[]} postpositions
 * @property {Record<string, string>} consonants
 * @property {Record<string, string>} vowels
 * @property {Record<string, string>} vowelSigns
 * @property {Record<string, string>} optional
 * @property {[string, string][]} latinRules
 * @property {[string, string][]} rulesForBoth
 */

/**
 * Without punctuation, accents and capitals.
 * @param {string} word
 * @param {Rules} rules
 */
function folded(word, rules) {
  const symbols = word
    .toLowerCase()
    .replaceAll("ṛ", "ri")
    .normalize("NFD")
    .match(/(?![\u0300-\u036f])[\p{L}\p{M}\p{N}]/gu);
  return (symbols ?? []).map((symbol) => rules.folded[symbol] ?? symbol).join("");
}

/** @param {string} text @param {[string, string][]} replacements */
function byRules(text, replacements) {
  return replacements.reduce((changed, [pattern, by]) => changed.replace(new RegExp(pattern, "g"), by), text);
}

/** @param {string} word @param {Rules} rules */
function patternOfSounds(word, rules) {
  let sounds = "";
  for (const symbol of word) {
    if (symbol in rules.vowelSigns) sounds = sounds.replace(/A$/, "") + rules.vowelSigns[symbol];
    else if (symbol in rules.consonants) sounds += `${rules.consonants[symbol]}A`;
    else sounds += rules.vowels[symbol] ?? symbol;
  }
  const parts = [...byRules(sounds, rules.rulesForBoth)].map((sound) => rules.optional[sound] ?? sound);
  return new RegExp(`^${parts.join("")}$`);
}

/**
 * A word matches whole, or with a postposition joined to it.
 * @param {string} wanted
 * @param {Rules} rules
 */
function matcherFor(wanted, rules) {
  const spelling = folded(wanted, rules);
  const sounds = /^[a-z]+$/.test(spelling) && byRules(spelling, [...rules.latinRules, ...rules.rulesForBoth]);
  const endings = ["", ...rules.postpositions.map((ending) => folded(ending, rules))];
  return (/** @type {string} */ word) => {
    const whole = folded(word, rules);
    const stems = endings
      .filter((ending) => whole.endsWith(ending))
      .map((ending) => whole.slice(0, whole.length - ending.length));
    if (stems.includes(spelling)) return true;
    return (
      sounds !== false && /\P{ASCII}/u.test(whole) && stems.some((stem) => patternOfSounds(stem, rules).test(sounds))
    );
  };
}

/**
 * A hyphen or a slash parts words too, but not numbers.
 * @param {string} text
 * @param {Rules} rules
 */
const wordsIn = (text, rules) => text.split(/\s|(?<!\p{Nd})[-/,।](?!\p{Nd})/u).filter((word) => folded(word, rules));

/**
 * A function from a line to the words that match in it, which may be among its alternatives.
 * @param {string} query
 * @param {Rules} rules
 */
export function finderFor(query, rules) {
  const matchers = wordsIn(query, rules).map((word) => matcherFor(word, rules));

  /** @param {string[][]} places Each has the texts that may stand in it. */
  function inPlaces(places) {
    for (let start = 0; start + matchers.length <= places.length; start += 1) {
      const matched = matchers.map((matches, offset) => places[start + offset].find(matches));
      if (matched.every(Boolean)) return matched.join(" ");
    }
    return "";
  }

  return (/** @type {Line} */ line) => {
    const texts = line.text.split(/\s+/).filter(Boolean);
    const othersOf = (/** @type {string} */ text) =>
      line.words.find((word) => !line.checked && word.text === text)?.alternatives ?? [];
    return (
      inPlaces(texts.map((text) => [text, ...wordsIn(text, rules)])) ||
      inPlaces(texts.map((text) => [text, ...othersOf(text).map((other) => other.text)]))
    );
  };
}
