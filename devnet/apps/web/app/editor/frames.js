// @ts-check
// A line's place on its page, as a rectangle that lies along its baseline.
import { clamp, last, least, most, Point } from "../../reading/numbers.js";
import { boxAround } from "../../reading/results.js";

/**
 * @import { Pair } from "../../devnet.js"
 * @import { Line, Page } from "./types.js"
 * @typedef {{ forward: Point; left: number; top: number; right: number; bottom: number }} Frame Seen along `forward`.
 */
const BASELINE = 0.77; // Of a line's height, from its top.
const SMALLEST_FRAME = 4;

/** @param {Pair[]} points @param {Point} forward @returns {Frame} */
export function frameAround(points, forward) {
  const level = points.map((point) => new Point(...point).over(forward));
  const left = least(level, ({ x }) => x);
  const top = least(level, ({ y }) => y);
  const right = Math.max(left + SMALLEST_FRAME, ...level.map(({ x }) => x));
  const bottom = Math.max(
    top + SMALLEST_FRAME,
    most(level, ({ y }) => y),
  );
  return { forward, left, top, right, bottom };
}

/** @param {{ outline: Pair[]; baseline: Pair[] }} line */
export function frameOf({ outline, baseline }) {
  return frameAround(outline, new Point(...last(baseline)).minus(new Point(...baseline[0])).unit);
}

/** @param {Frame} frame */
export function centreOf({ forward, left, top, right, bottom }) {
  return new Point((left + right) / 2, (top + bottom) / 2).times(forward);
}

/**
 * The direction of the page's writing.
 * @param {Page} page
 */
export function forwardOn(page) {
  const angle = (page.angle * Math.PI) / 180;
  return new Point(Math.cos(angle), Math.sin(angle));
}

/**
 * The line with this frame as its outline. Its words' boxes no longer hold, so it has none.
 * @param {Partial<Line>} line
 * @param {Frame} frame
 * @param {Page} page
 * @returns {Line}
 */
export function inFrame(line, { forward, left, top, right, bottom }, page) {
  /** @param {number} x @param {number} y @returns {Pair} */
  function at(x, y) {
    const point = new Point(x, y).times(forward);
    return [Math.round(clamp(point.x, 0, page.width)), Math.round(clamp(point.y, 0, page.height))];
  }

  const outline = [at(left, top), at(right, top), at(right, bottom), at(left, bottom)];
  const base = top + BASELINE * (bottom - top);
  const baseline = [at(left, base), at(right, base)];
  return { text: "", block: 0, ...line, words: [], box: boxAround(outline), outline, baseline };
}

/** @param {Point} point @param {Pair[]} outline Convex, and clockwise on the picture. */
export function isWithin(point, outline) {
  return outline.every((corner, place) => {
    const start = new Point(...corner);
    const side = new Point(...outline[(place + 1) % outline.length]).minus(start);
    return point.minus(start).over(side).y >= 0;
  });
}
