// @ts-check
// What was read: page, block, line, word, character. `devnet.d.ts` has the types.
import { clamp, least, most, runsOf } from "./numbers.js";

/**
 * @import { Box, Pair } from "../devnet.js"
 * @import { Point } from "./numbers.js"
 */

/** @param {number} place @param {number} side */
const pixelAt = (place, side) => Math.trunc(clamp(place, 0, side) + 0.5);

/**
 * To whole pixels inside a picture.
 * @param {Point[]} points
 * @param {{ width: number; height: number }} size
 * @returns {Pair[]}
 */
export const pointsWithin = (points, size) =>
  points.map(({ x, y }) => [pixelAt(x, size.width), pixelAt(y, size.height)]);

/** @param {Pair[]} points @returns {Box} */
export function boxAround(points) {
  const left = least(points, ([x]) => x);
  const top = least(points, ([, y]) => y);
  const right = most(points, ([x]) => x);
  const bottom = most(points, ([, y]) => y);
  return [left, top, Math.max(1, right - left), Math.max(1, bottom - top)];
}

/** @param {Box} box @returns {Pair[]} */
export const cornersOf = ([x, y, width, height]) => [
  [x, y],
  [x + width, y],
  [x + width, y + height],
  [x, y + height],
];

/** @param {Box[]} boxes */
export const boxAroundBoxes = (boxes) => boxAround(boxes.flatMap(cornersOf));

/**
 * A page's text and blocks, as they follow from its lines.
 * @param {{ text: string; box: Box; block: number }[]} lines
 */
export function textAndBlocks(lines) {
  const textAt = (/** @type {number[]} */ places) => places.map((place) => lines[place].text).join("\n");
  const blocks = runsOf([...lines.keys()], (place) => lines[place].block).map((places) => ({
    box: boxAroundBoxes(places.map((place) => lines[place].box)),
    text: textAt(places),
    lines: places,
  }));
  return { text: textAt([...lines.keys()]), blocks };
}
