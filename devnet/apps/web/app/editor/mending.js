// @ts-check
// Mend a page's layout. Each function gives a new page. Text that a person typed or checked stays.
import { Point } from "../../reading/numbers.js";
import { cornersOf } from "../../reading/results.js";
import { centreOf, forwardOn, frameAround, frameOf, inFrame } from "./frames.js";
import { isAPersons, tokensOf } from "./lines.js";
import { cellAt } from "./tables.js";

/**
 * @import { Frame } from "./frames.js"
 * @import { Line, Page } from "./types.js"
 */

/** @param {Page} page @param {number} place @param {number} count @param {Line[]} added @returns {Page} */
function spliced(page, place, count, added) {
  const lines = [...page.lines];
  lines.splice(place, count, ...added);
  return { ...page, lines, edited: true };
}

/**
 * For a change of its text. The line of an empty cell is not in the page until then.
 * @param {Page} page
 * @param {Line} line
 * @param {Line} changed
 * @returns {Page}
 */
export function withLine(page, line, changed) {
  if (page.lines.includes(line)) return { ...page, lines: page.lines.map((own) => (own === line ? changed : own)) };
  return withNewLine(page, changed);
}

/** @param {Page} page @param {Frame} frame */
export function withDrawnLine(page, frame) {
  return withNewLine(page, { ...inFrame({}, frame, page), cell: cellAt(page, centreOf(frame)) });
}

/** @param {Page} page @param {Line} line */
function withNewLine(page, line) {
  const place = placeInItsTable(page, line) ?? placeAfterItsNeighbour(page, line);
  const neighbour = page.lines[place - 1] ?? page.lines[place];
  const mate = page.lines.find((other) => other.cell?.[0] === line.cell?.[0]);
  return spliced(page, place, 0, [{ ...line, block: (line.cell ? mate : neighbour)?.block ?? 0 }]);
}

/** @param {Page} page @param {Line} line */
function placeInItsTable(page, { cell }) {
  const mates = page.lines.filter((other) => cell && other.cell?.[0] === cell[0]);
  if (!cell || !mates.length) return undefined;
  const earlier = mates.filter(({ cell: other = cell }) => (other[1] - cell[1] || other[2] - cell[2]) <= 0);
  return page.lines.indexOf(mates[0]) + earlier.length;
}

/**
 * The nearest line above it, or before it on its level.
 * @param {Page} page
 * @param {Line} line
 */
function placeAfterItsNeighbour(page, line) {
  const forward = forwardOn(page);
  const own = frameAround(line.outline, forward);
  let found = 0;
  let nearest = Infinity;
  for (const [place, other] of page.lines.entries()) {
    const frame = frameAround(other.outline, forward);
    const rise = (own.top + own.bottom - frame.top - frame.bottom) / 2;
    const isOnItsLevel = Math.abs(rise) < (own.bottom - own.top) / 2;
    if (isOnItsLevel ? frame.left > own.left : rise < 0) continue;
    const aside = Math.max(0, frame.left - own.right, own.left - frame.right);
    const distance = isOnItsLevel ? aside / 4 : rise + aside / 4;
    if (distance < nearest) {
      nearest = distance;
      found = place + 1;
    }
  }
  const table = page.lines[found - 1]?.cell?.[0];
  while (table !== undefined && page.lines[found]?.cell?.[0] === table) found += 1;
  return found;
}

/** @param {Page} page @param {Line} line */
export const withoutLine = (page, line) => spliced(page, page.lines.indexOf(line), 1, []);

/**
 * With another outline. A text that was only read is gone, and is to be read again.
 * @param {Page} page
 * @param {Line} line
 * @param {Frame} frame
 * @param {string} [text]
 * @returns {Line}
 */
export function reframed(page, line, frame, text = line.text) {
  const cell = line.cell && (cellAt(page, centreOf(frame)) ?? line.cell);
  const isKept = isAPersons(line) && text !== "";
  return inFrame({ ...line, text, cell, checked: isKept && line.checked, edited: isKept }, frame, page);
}

/** @param {Page} page @param {Line} line @param {Frame} frame */
export function withLineMoved(page, line, frame) {
  return spliced(page, page.lines.indexOf(line), 1, [reframed(page, line, frame)]);
}

/**
 * Into the words before the caret and those after it. Null if there are none on one side.
 * @param {Page} page
 * @param {Line} line
 * @param {number} caret
 */
export function withLineSplit(page, line, caret) {
  const before = line.text.slice(0, caret).trim();
  const after = line.text.slice(caret).trim();
  if (!before || !after) return null;
  const frame = frameOf(line);
  const cut = cutAt(line, caret, frame);
  const left = reframed(page, line, { ...frame, right: cut }, before);
  const right = reframed(page, line, { ...frame, left: cut }, after);
  return spliced(page, page.lines.indexOf(line), 1, [left, right]);
}

/**
 * Between the boxes of two words, or else by the share of the text.
 * @param {Line} line
 * @param {number} caret
 * @param {Frame} frame
 */
function cutAt(line, caret, frame) {
  const tokens = tokensOf(line);
  const next = tokens.findIndex((token) => token.end > caret);
  const left = tokens[next - 1]?.word;
  const right = tokens[next].start >= caret && tokens[next].word;
  const byShare = frame.left + ((frame.right - frame.left) * caret) / line.text.length;
  if (!left || !right) return byShare;
  const end = frameAround(cornersOf(left.box), frame.forward).right;
  const cut = (end + frameAround(cornersOf(right.box), frame.forward).left) / 2;
  return frame.left < cut && cut < frame.right ? cut : byShare;
}

/**
 * For two lines that were taken for one. A typed text stays with the upper, and is to be checked again.
 * @param {Page} page
 * @param {Line} line
 */
export function withLineHalved(page, line) {
  const frame = frameOf(line);
  const middle = (frame.top + frame.bottom) / 2;
  const upper = { ...reframed(page, line, { ...frame, bottom: middle }), checked: false };
  const lower = reframed(page, line, { ...frame, top: middle }, "");
  return spliced(page, page.lines.indexOf(line), 1, [upper, lower]);
}

/**
 * With the next one. Null for the last.
 * @param {Page} page
 * @param {Line} line
 */
export function withLinesJoined(page, line) {
  const place = page.lines.indexOf(line);
  const next = page.lines[place + 1];
  if (!next) return null;
  const frame = frameAround([...line.outline, ...next.outline], frameOf(line).forward);
  const both = { ...line, checked: line.checked && next.checked, edited: isAPersons(line) || isAPersons(next) };
  return spliced(page, place, 2, [reframed(page, both, frame, `${line.text} ${next.text}`.trim())]);
}

/**
 * One place earlier or later in the reading order. Null at an end.
 * @param {Page} page
 * @param {Line} line
 * @param {number} step
 */
export function withLineShifted(page, line, step) {
  const place = page.lines.indexOf(line);
  const other = page.lines[place + step];
  if (!other || String(other.cell) !== String(line.cell)) return null;
  const moved = { ...line, block: other.block };
  return spliced(page, Math.min(place, place + step), 2, step < 0 ? [moved, other] : [other, moved]);
}

/**
 * As a drag of its middle, or of one of its sides, leaves it.
 * @param {Frame} frame
 * @param {string} side
 * @param {Point} drag
 * @returns {Frame}
 */
export function draggedFrame(frame, side, drag) {
  const { x, y } = drag.over(frame.forward);
  const by = (/** @type {string} */ name, /** @type {number} */ shift) => (side === name || !side ? shift : 0);
  const corners = [
    new Point(frame.left + by("left", x), frame.top + by("top", y)),
    new Point(frame.right + by("right", x), frame.bottom + by("bottom", y)),
  ];
  return frameBetween(corners[0].times(frame.forward), corners[1].times(frame.forward), frame.forward);
}

/** @param {Point} first @param {Point} second @param {Point} forward */
export function frameBetween(first, second, forward) {
  return frameAround(
    [
      [first.x, first.y],
      [second.x, second.y],
    ],
    forward,
  );
}
