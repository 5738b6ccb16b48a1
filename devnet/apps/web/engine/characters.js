// @ts-check
// Candidates for one character, from a character model.
import { rounded, sorted } from "../reading/numbers.js";
import { blank, sampled } from "../reading/pixels.js";

/**
 * @import { Pyramid } from "../reading/pixels.js"
 * @import { LiteModel } from "./loading.js"
 */

/** @param {LiteModel} model @param {Pyramid} picture @param {number} top */
export async function rankCharacters(model, picture, top) {
  if (!(top >= 1)) throw new RangeError(`top must be at least 1, not ${top}`);
  const side = parseInt(Object.keys(model.shapes)[0]);
  const [scores] = await model.run(stretched(picture, side));
  if (!scores.some(Boolean)) return []; // There is no ink.
  const ranked = sorted([...scores.keys()], (label) => -scores[label]).slice(0, top);
  return ranked.map((label) => ({ text: model.labels[label], confidence: rounded(scores[label], 4) }));
}

/**
 * Each new pixel is the mean of those that it covers.
 * @param {Pyramid} picture
 * @param {number} side
 */
function stretched(picture, side) {
  const across = Math.ceil(picture.width / side);
  const down = Math.ceil(picture.height / side);
  const totals = new Float64Array(side * side);
  for (let row = 0; row < side * down; row += 1) {
    const y = ((row + 0.5) * picture.height) / (side * down);
    for (let column = 0; column < side * across; column += 1) {
      const x = ((column + 0.5) * picture.width) / (side * across);
      const pixel = Math.floor(row / down) * side + Math.floor(column / across);
      totals[pixel] += sampled(picture.levels[0], x, y, picture.paper);
    }
  }
  const square = blank(side, side);
  square.data.set(totals.map((total) => total / (across * down) + 0.5));
  return square;
}
