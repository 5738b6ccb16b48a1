// @ts-check
// A line that has been found and not yet read. A caller may drop, reorder, change or add such lines.
import { last, least, levelAt, most, Point } from "./numbers.js";
import { boxAround, cornersOf, pointsWithin } from "./results.js";
import { beside, lengthOf } from "./tracing.js";

/**
 * @import { GivenLine, Pair } from "../devnet.js"
 * @import { Segment } from "./tracing.js"
 * @typedef {{ segments: Segment[]; block: number }} FoundLine
 */
// How far signs usually reach from a line's middle, in text heights.
const ABOVE = 1.15;
const BELOW = 1;
const ANY_SIZE = { width: 2 ** 31, height: 2 ** 31 };

/** @param {Pair} pair */
const pointOf = ([x, y]) => new Point(x, y);

/**
 * The baseline gives the line's direction and its bends. The outline gives its ends, level and size.
 * @param {Pair[]} outline
 * @param {Pair[]} baseline
 * @param {number} block
 * @returns {FoundLine}
 */
function inOutline(outline, baseline, block) {
  const marked = baseline.map(pointOf);
  const hasLength = marked.length > 0 && last(marked).minus(marked[0]).length > 0;
  const given = hasLength ? marked : [new Point(0, 0), new Point(1, 0)];
  const forward = last(given).minus(given[0]).unit;
  const along = onlyForwards(given.map((point) => point.over(forward)));
  const around = outline.map((pair) => pointOf(pair).over(forward));
  const depthOf = (/** @type {Point} */ point) => point.y - levelAt(along, point.x);
  const left = least(around, (point) => point.x);
  const right = most(around, (point) => point.x);
  const top = least(around, depthOf);
  const bottom = most(around, depthOf);
  if (!(right - left >= 1 && bottom - top >= 1)) {
    throw new RangeError(`a line must enclose an area, and ${JSON.stringify(outline)} does not`);
  }
  const textHeight = (bottom - top) / (ABOVE + BELOW);
  // The crop adds a margin, and must stay near the outline.
  const inset = Math.min(0.7 * textHeight, 0.45 * (right - left));
  const bends = along.map((point) => point.x).filter((x) => left + inset < x && x < right - inset);
  const depth = top + ABOVE * textHeight;
  const xs = [left + inset, ...bends, right - inset];
  const middle = xs.map((x) => new Point(x, levelAt(along, x) + depth).times(forward));
  return { segments: [{ middle, textHeight, certainty: 1 }], block };
}

/** @param {Point[]} points */
function onlyForwards(points) {
  const kept = points.slice(0, 1);
  for (const point of points) {
    if (point.x > last(kept).x) kept.push(point);
  }
  return kept;
}

/**
 * From what a caller may give as a line.
 * @param {GivenLine} line
 * @returns {FoundLine}
 */
export function asFound(line) {
  if (Array.isArray(line)) return inOutline(cornersOf(line), [], 0);
  if (!("segments" in line)) return inOutline(line.outline, line.baseline, line.block);
  const segments = line.segments.map((segment) => ({
    ...segment,
    middle: segment.middle.map(({ x, y }) => new Point(x, y)),
  }));
  if (!segments.length || !segments.every((segment) => lengthOf(segment) > 0 && segment.textHeight > 0)) {
    throw new RangeError("a found line needs segments, each with a length and a text height");
  }
  return { segments, block: line.block };
}

/**
 * With its baseline, outline and box.
 * @param {FoundLine} line
 * @returns {import("../devnet.js").FoundLine}
 */
export function described(line) {
  const at = (/** @type {number} */ depth) => line.segments.flatMap((segment) => beside(segment, depth));
  const outline = pointsWithin([...at(-ABOVE), ...at(BELOW).reverse()], ANY_SIZE);
  return { ...line, baseline: pointsWithin(at(0.5), ANY_SIZE), outline, box: boxAround(outline) };
}
