// @ts-check
// Stage 9: a page's sure numbers tell which set of digits its doubtful ones are in. १ looks like 9, and ७ like 6.
import { rounded, sorted, sum } from "./numbers.js";
import { digitSetOf, syllablesOf } from "./spelling.js";

/**
 * @import { Alternative, Line, Word } from "../devnet.js"
 * @import { LineSettings } from "./settings.js"
 */
const SURE_OF_THE_SET = 0.97;

/** @param {Line[]} lines @param {LineSettings} settings */
export function withThePagesDigits(lines, settings) {
  const sureSets = lines.flatMap((line) => line.words.map(sureSetOf)).filter(Boolean);
  return lines.map((line) => {
    const words = line.words.map((word) => reweighed(word, sureSets, settings));
    return { ...line, words, text: words.map((word) => word.text).join(" ") };
  });
}

/** @param {Word} word @returns {Alternative[]} */
const readingsOf = ({ text, confidence, alternatives }) => [{ text, confidence }, ...alternatives];

/** @param {Alternative[]} readings */
const totalOf = (readings) => sum(readings, (reading) => reading.confidence);

/**
 * Empty for a word that is no number, and for one that may be of the other set.
 * @param {Word} word
 */
function sureSetOf(word) {
  const digits = digitSetOf(word.text);
  if (!digits || word.unsure) return "";
  const readings = readingsOf(word);
  const ofItsSet = readings.filter((reading) => digitSetOf(reading.text) === digits);
  return totalOf(ofItsSet) > SURE_OF_THE_SET * totalOf(readings) ? digits : "";
}

/**
 * The readings that are numbers share what they had anew, by how common their set is among the other numbers.
 * @param {Word} word
 * @param {string[]} sureSets
 * @param {LineSettings} settings
 * @returns {Word}
 */
function reweighed(word, sureSets, settings) {
  if (!digitSetOf(word.text) || !word.confidence) return word;
  const ownSet = sureSetOf(word);
  const weightOf = (/** @type {Alternative} */ number) => {
    const digits = digitSetOf(number.text);
    const others = sureSets.filter((set) => set === digits).length - Number(digits === ownSet);
    return number.confidence * (others + settings.other_digits);
  };
  const readings = readingsOf(word);
  const numbers = readings.filter((reading) => digitSetOf(reading.text));
  const scale = totalOf(numbers) / sum(numbers, weightOf);
  const shares = readings.map((reading) =>
    numbers.includes(reading) ? { ...reading, confidence: rounded(weightOf(reading) * scale, 4) } : reading,
  );
  const [best, ...alternatives] = sorted(shares, (reading) => -reading.confidence);
  const unsure = best.confidence < settings.unsure_below;
  return { ...word, ...best, unsure, characters: charactersOf(word, best, unsure), alternatives };
}

/** @param {Word} word @param {Alternative} best @param {boolean} unsure */
function charactersOf(word, best, unsure) {
  if (best.text === word.text) return word.characters;
  return syllablesOf(best.text).map((text, place) => ({
    ...word.characters[Math.min(place, word.characters.length - 1)],
    text,
    confidence: best.confidence,
    unsure,
  }));
}
