// @ts-check
// How Devanagari is spelt in Unicode: its syllables, and which symbol may follow which.

export const UNREADABLE = "\ufffd";
export const DIGITS = "०१२३४५६७८९";
export const LATIN_DIGITS = "0123456789";
const CONSONANT = "[\u0915-\u0939\u0978-\u097f]";
const VOWEL = "[\u0904-\u0914\u0960\u0961\u0972-\u0977]";
const VOWEL_SIGN = "(?:[\u093a-\u093b]|[\u093e-\u094c]|[\u094e-\u094f]|[\u0955-\u0957]|[\u0962-\u0963])";
const NUKTA = "\u093c";
const VIRAMA = "\u094d";
const NASAL = "[\u0901-\u0902]";
const VISARGA = "\u0903";
const CORE = `(?:${CONSONANT}${NUKTA}?${VIRAMA})*${CONSONANT}${NUKTA}?|${VOWEL}`;
const SYLLABLE = new RegExp(`(?:${CORE})(?:${VIRAMA}|${VOWEL_SIGN})?(?:${NASAL}|${VISARGA})*|.`, "gsu");

// For each kind of sign, what it must come after.
const AFTER = [
  [NUKTA, CONSONANT],
  [`${VIRAMA}|${VOWEL_SIGN}`, `${CONSONANT}|${NUKTA}`],
  [`\u0900|${NASAL}`, `${CONSONANT}|${NUKTA}|${VOWEL}|${VOWEL_SIGN}`],
  [VISARGA, `${CONSONANT}|${NUKTA}|${VOWEL}|${VOWEL_SIGN}|${NASAL}`],
].map((pair) => pair.map((pattern) => new RegExp(`^(?:${pattern})$`, "u")));

/**
 * Sequences that look like one symbol, and are typed for it.
 * @type {Record<string, string>}
 */
// prettier-ignore
const LOOK_ALIKES = {
  "अाे": "ओ", "अाै": "औ", "आे": "ओ", "आै": "औ", "अा": "आ", "अो": "ओ", "अौ": "औ", "अॉ": "ऑ", "आॅ": "ऑ", "अॅ": "ॲ",
  "एे": "ऐ", "एॅ": "ऍ", "ाे": "ो", "ाै": "ौ", "ाॅ": "ॉ", "ॅं": "ँ", "र्\u200d": "ऱ्",
};
const LOOK_ALIKE = new RegExp(Object.keys(LOOK_ALIKES).join("|"), "gu");
const INVISIBLE = /\p{Cf}|\p{Cc}|\u034f|[\u115f\u1160\u2800\u3164\uffa0]|[\ufe00-\ufe0f]/gu;

/**
 * False for a sign that would have no letter to carry it.
 * @param {string} before
 * @param {string} symbol
 */
export const mayFollow = (before, symbol) =>
  AFTER.every(([sign, allowed]) => !sign.test(symbol) || allowed.test(before));

/**
 * NFC with single spaces and no invisible characters, and one spelling for what looks the same.
 * @param {string} text
 * @returns {string}
 */
export function cleanText(text) {
  const spaced = text.replace(LOOK_ALIKE, (found) => LOOK_ALIKES[found]).replace(/\p{White_Space}/gu, " ");
  const cleaned = spaced.replace(INVISIBLE, "").normalize("NFC").replace(/ +/g, " ").trim();
  // Taking a character out can bring two look-alikes together.
  return cleaned.search(LOOK_ALIKE) < 0 ? cleaned : cleanText(cleaned);
}

/**
 * Or one of a letter's signs.
 * @param {string} symbol
 */
export function isDevanagariLetter(symbol) {
  return (symbol >= "\u0900" && symbol <= "\u0963") || (symbol >= "\u0971" && symbol <= "\u097f");
}

/**
 * The ten digits that the text's first digit is among. Empty if it has none.
 * @param {string} text
 */
export function digitSetOf(text) {
  for (const symbol of text) {
    if (DIGITS.includes(symbol)) return DIGITS;
    if (LATIN_DIGITS.includes(symbol)) return LATIN_DIGITS;
  }
  return "";
}

/** @param {string} text */
export const syllablesOf = (text) => text.match(SYLLABLE) ?? [];
