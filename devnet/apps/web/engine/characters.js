// @ts-check
// Candidates for one character, from a character model.
import { rounded, sorted } from "../reading/numbers.js";
import { blank, Pyramid } from "../reading/pixels.js";

/**
 * @param {import("../reading/models.js").Model & { side: number }} model
 * @param {import("../reading/pixels.js").Grey} grey
 * @param {number} top
 */
export async function rankCharacters(model, grey, top) {
  const [scores] = await model.run(stretched(grey, model.side));
  const candidates = model.labels.map((text, n) => ({ text, confidence: scores[n] }));
  const ranked = scores.some(Boolean) ? sorted(candidates, (each) => -each.confidence) : []; // All are 0 where there is no ink.
  return ranked.slice(0, top).map((each) => ({ ...each, confidence: rounded(each.confidence, 4) }));
}

/**
 * Each new pixel is the mean of those that it covers.
 * @param {import("../reading/pixels.js").Grey} grey
 * @param {number} side
 */
function stretched(grey, side) {
  const [square, sample] = [blank(side, side), new Pyramid(grey).sampler(1)];
  const [across, down] = [Math.ceil(grey.width / side), Math.ceil(grey.height / side)];
  square.data.forEach((_, at) => {
    let total = 0;
    for (let y = 0.5; y < down; y += 1) {
      for (let x = 0.5; x < across; x += 1) {
        total += sample(
          (((at % side) + x / across) * grey.width) / side,
          ((Math.floor(at / side) + y / down) * grey.height) / side,
        );
      }
    }
    square.data[at] = total / (across * down) + 0.5;
  });
  return square;
}
