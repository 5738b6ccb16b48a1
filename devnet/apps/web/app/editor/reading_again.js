// @ts-check
// Have the host read lines again. A line that a person works on meanwhile keeps what they typed.
import { label } from "../labels.js";
import { failure, say } from "../page.js";
import { isAPersons } from "./lines.js";
import { withReadings } from "./merging.js";

/**
 * @import { Sheet } from "./book.js"
 * @import { History } from "./history.js"
 * @import { Line, Page } from "./types.js"
 */

/**
 * A line that has been drawn or moved has no words yet.
 * @param {History} history
 * @param {Sheet} sheet
 * @param {string} language
 */
export async function readMendedLines({ book }, sheet, language) {
  const lines = sheet.page?.lines.filter((line) => !line.words.length && !isAPersons(line)) ?? [];
  if (!lines.length || !book.host.readLines) return;
  try {
    const read = await book.host.readLines(sheet.id, lines, language, true);
    book.change(sheet, withReadings(/** @type {Page} */ (sheet.page), read));
  } catch (error) {
    failure(error);
  }
}

/**
 * It is a step that can be undone. A table's cells were read with their columns in mind, so they stay.
 * @param {History} history
 * @param {Sheet} sheet
 * @param {string} language
 */
export async function readUncheckedLines(history, sheet, language) {
  const { book } = history;
  try {
    const page = await book.open(sheet);
    const lines = page.lines.filter((line) => !isAPersons(line) && !line.cell);
    if (!lines.length || !book.host.readLines) return;
    say(label("reading", sheet.name));
    const read = await book.host.readLines(sheet.id, lines, language, false);
    history.make(sheet, withReadings(/** @type {Page} */ (sheet.page), read));
    say(label("readAgain", lines.length, sheet.name));
  } catch (error) {
    failure(error);
  }
}
