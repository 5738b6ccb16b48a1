// @ts-check
// What was read: page, block, line, word, character. `devnet.d.ts` has the types.
import { clamp, last, least, most } from "./numbers.js";

/** @typedef {import("../devnet.js").Box} Box @typedef {import("../devnet.js").Pair} Pair */

/**
 * To whole pixels inside a picture.
 * @param {import("./numbers.js").Point[]} points
 * @param {{width: number, height: number}} size
 * @returns {Pair[]}
 */
export const pointsWithin = (points, { width, height }) =>
  points.map(({ x, y }) => [Math.trunc(clamp(x, 0, width) + 0.5), Math.trunc(clamp(y, 0, height) + 0.5)]);

/** @param {Pair[]} points @returns {Box} */
export function boxAround(points) {
  const [left, top] = [least(points, ([x]) => x), least(points, ([, y]) => y)];
  return [left, top, Math.max(1, most(points, ([x]) => x) - left), Math.max(1, most(points, ([, y]) => y) - top)];
}

/** @param {Box} box @returns {Pair[]} */
export const cornersOf = ([x, y, width, height]) => [
  [x, y],
  [x + width, y],
  [x + width, y + height],
  [x, y + height],
];

/**
 * A page's text and blocks, as they follow from its lines.
 * @param {import("../devnet.js").Line[]} lines
 */
export function textAndBlocks(lines) {
  /** @type {number[][]} */
  const groups = [];
  lines.forEach((line, n) => (n && line.block === lines[n - 1].block ? last(groups).push(n) : groups.push([n])));
  const textOf = (/** @type {number[]} */ places) => places.map((n) => lines[n].text).join("\n");
  const blocks = groups.map((places) => ({
    box: boxAround(places.flatMap((n) => cornersOf(lines[n].box))),
    text: textOf(places),
    lines: places,
  }));
  return { text: textOf(groups.flat()), blocks };
}
