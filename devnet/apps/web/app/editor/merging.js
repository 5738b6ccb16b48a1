// @ts-check
// Put two changes of one page together. Undo, another tab and a reading in the background all go through this.
import { byKey, isAPersons } from "./lines.js";

/**
 * @import { Form, FormCell, Line, Page } from "./types.js"
 * @typedef {Map<string, Line>} Keyed
 */

/** @param {unknown} first @param {unknown} second */
const isSame = (first, second) => first === second || JSON.stringify(first) === JSON.stringify(second);

/** @param {Line | undefined} line */
const gistOf = (line) => line && [line.text.trim().split(/\s+/), !line.checked, !line.edited, line.block, line.cell];

/** @param {FormCell | null | undefined} cell */
const gistOfCell = (cell) => cell && [cell.value, !cell.checked];

/**
 * Makes the change from `base` to `mine` in `theirs`. What a person did there stays, and a text that was typed here and
 * has to give way to it is `refused`.
 * @param {Page} base
 * @param {Page} mine
 * @param {Page} theirs
 */
export function merged(base, mine, theirs) {
  /** @type {string[]} */
  const refused = [];
  if (theirs === base) return { page: mine, refused };
  /** @type {any} */
  const page = { ...theirs };
  for (const name of /** @type {(keyof Page)[]} */ (Object.keys({ ...base, ...mine }))) {
    if (name !== "lines" && !isSame(mine[name], base[name])) page[name] = mine[name];
  }
  page.lines = mergedLines(byKey(base.lines), byKey(mine.lines), byKey(theirs.lines), refused).map((line) =>
    hasItsCell(line, page) ? line : { ...line, cell: undefined },
  );
  page.forms = theirs.forms?.map((form, place) => mergedForm(base.forms?.[place], mine.forms?.[place], form, refused));
  return { page: /** @type {Page} */ (page), refused };
}

/** @param {Line} line @param {Page} page */
function hasItsCell({ cell }, page) {
  return !cell || page.tables[cell[0]]?.cells.some(({ row, column }) => row === cell[1] && column === cell[2]);
}

/** @param {Keyed} base @param {Keyed} mine @param {Keyed} theirs @param {string[]} refused */
function mergedLines(base, mine, theirs, refused) {
  const [leading, other] = isReordered(base, mine) ? [mine, theirs] : [theirs, mine];
  const keys = [...leading.keys()];
  let place = 0;
  for (const key of other.keys()) {
    if (!leading.has(key)) keys.splice(place, 0, key);
    place = keys.indexOf(key) + 1;
  }
  return keys.flatMap((key) => mergedLine(base.get(key), mine.get(key), theirs.get(key), refused) ?? []);
}

/** @param {Keyed} base @param {Keyed} changed */
function isReordered(base, changed) {
  const before = [...base.keys()].filter((key) => changed.has(key));
  const after = [...changed.keys()].filter((key) => base.has(key));
  return !isSame(before, after);
}

/** @param {Line | undefined} base @param {Line | undefined} mine @param {Line | undefined} theirs @param {string[]} refused */
function mergedLine(base, mine, theirs, refused) {
  if (isSame(mine, base)) return theirs;
  if (isSame(gistOf(theirs), gistOf(base))) return mine;
  if (!theirs) return isAPersons(mine) ? mine : undefined;
  if (!isAPersons(theirs)) return mine;
  if (mine && isAPersons(mine) && mine.text !== theirs.text && mine.text !== base?.text) refused.push(mine.text);
  return theirs;
}

/** @param {Form | undefined} base @param {Form | undefined} mine @param {Form} theirs @param {string[]} refused */
function mergedForm(base, mine, theirs, refused) {
  /** @template {FormCell | null} Cell @param {Cell | undefined} before @param {Cell | undefined} own @param {Cell} other */
  function mergedCell(before, own, other) {
    if (!own || isSame(own, before)) return other;
    if (!other?.checked || isSame(gistOfCell(other), gistOfCell(before))) return own;
    if (own.checked && own.value !== other.value) refused.push(own.value);
    return other;
  }

  const cells = { ...theirs.cells };
  for (const name of Object.keys(cells)) cells[name] = mergedCell(base?.cells[name], mine?.cells[name], cells[name]);
  return { ...theirs, cells, stray_ink: mergedCell(base?.stray_ink, mine?.stray_ink, theirs.stray_ink) };
}

/**
 * With the new words of lines that were read, where those lines are still there and no person has worked on them.
 * @param {Page} page
 * @param {Line[]} read
 * @returns {Page}
 */
export function withReadings(page, read) {
  const readings = byKey(read);
  const lines = [...byKey(page.lines)].map(([key, line]) => {
    const reading = readings.get(key);
    return reading && !isAPersons(line) ? { ...line, text: reading.text, words: reading.words } : line;
  });
  return { ...page, lines };
}
