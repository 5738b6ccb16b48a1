// @ts-check
// A line that has been found and not yet read. A caller may drop, reorder, change or add such lines.
import { last, least, levelAt, most, Point } from "./numbers.js";
import { boxAround, cornersOf, pointsWithin } from "./results.js";
import { spanOf } from "./tracing.js";

/**
 * @typedef {import("./tracing.js").Segment} Segment
 * @typedef {import("../devnet.js").Pair} Pair
 * @typedef {{ segments: Segment[]; block: number }} FoundLine
 */
const [ABOVE, BELOW] = [1.15, 1]; // How far signs usually reach from a line's middle, in text heights.
const ANY_SIZE = { width: 2 ** 31, height: 2 ** 31 };

/**
 * The baseline gives the line's direction and its bends. The outline gives its ends, level and size.
 * @param {Pair[]} outline
 * @param {Pair[]} baseline
 * @param {number} block
 * @returns {FoundLine}
 */
function inOutline(outline, baseline, block) {
  const marked = baseline.map(([x, y]) => new Point(x, y));
  const given = marked.length && last(marked).minus(marked[0]).length ? marked : [new Point(0, 0), new Point(1, 0)];
  const forward = last(given).minus(given[0]).unit;
  const around = outline.map(([x, y]) => new Point(x, y).over(forward));
  const along = given
    .map((each) => each.over(forward))
    .filter((each, n, all) => all.slice(0, n).every((other) => each.x > other.x));
  const depth = (/** @type {Point} */ each) => each.y - levelAt(along, each.x);
  const [left, right, top, bottom] = [
    least(around, ({ x }) => x),
    most(around, ({ x }) => x),
    least(around, depth),
    most(around, depth),
  ];
  if (!(right - left >= 1 && bottom - top >= 1))
    throw new RangeError(`a line must enclose an area, and ${JSON.stringify(outline)} does not`);
  const textHeight = (bottom - top) / (ABOVE + BELOW);
  const inset = Math.min(0.7 * textHeight, 0.45 * (right - left)); // The crop adds a margin, and must stay near the outline.
  const xs = [
    left + inset,
    ...along.map(({ x }) => x).filter((x) => left + inset < x && x < right - inset),
    right - inset,
  ];
  const middle = xs.map((x) => new Point(x, levelAt(along, x) + top + ABOVE * textHeight).times(forward));
  return { segments: [{ middle, textHeight, certainty: 1 }], block };
}

/**
 * From what a caller may give as a line.
 * @param {import("../devnet.js").GivenLine} line
 * @returns {FoundLine}
 */
export function asFound(line) {
  if (Array.isArray(line)) return inOutline(cornersOf(line), [], 0);
  if (!("segments" in line)) return inOutline(line.outline, line.baseline, line.block);
  const segments = line.segments.map((each) => ({ ...each, middle: each.middle.map(({ x, y }) => new Point(x, y)) }));
  if (!segments.length || !segments.every((each) => spanOf(each).length > 0 && each.textHeight > 0)) {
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
  const beside = (/** @type {number} */ depth) =>
    line.segments.flatMap((each) =>
      each.middle.map((point) => point.plus(spanOf(each).unit.down, depth * each.textHeight)),
    );
  const outline = pointsWithin([...beside(-ABOVE), ...beside(BELOW).reverse()], ANY_SIZE);
  return { ...line, baseline: pointsWithin(beside(0.5), ANY_SIZE), outline, box: boxAround(outline) };
}
