// @ts-check
// Stage 5: run the line model on a crop, at one of a few fixed widths.
import { HEIGHT } from "./cropping.js";
import { last, lowestAt } from "./numbers.js";
import { paperGrey, window } from "./pixels.js";

/**
 * @typedef {import("./pixels.js").Grey} Grey
 * @typedef {{ height: number; textHeight: number; middle: number }} StripSize
 * @typedef {object} Recognised A piece of a crop as the model saw it.
 * @property {Float32Array[]} probabilities For each step along the strip, one for each label.
 * @property {ArrayLike<number>} strip The level strip that the normaliser made, row by row.
 * @property {StripSize} size
 * @property {number} left The crop's column at which the piece starts.
 * @property {number[]} middles The crop's row of the text's middle, for each block of the piece.
 * @property {number} textHeight In the crop.
 * @property {number} spacing The crop's columns for each of the strip's.
 */
const WIDTHS = [256, 512, 768, 1024, 1536];
export const BLOCK = 8; // The crop's columns for each answer of the normaliser's network.
const STRIP_SHARE = 0.75; // The strip's width against the input's.
/** @type {Record<string, StripSize>} */
export const STRIP_SIZES = {
  "line-1": { height: 40, textHeight: 15, middle: 21 },
  "line-2": { height: 48, textHeight: 18, middle: 26 },
};

/** The model holds its own normaliser, but gives no geometry. So the same normaliser is also run by itself. */
export class LineRecogniser {
  /** @param {import("./models.js").Model} model @param {import("./models.js").Model} normaliser */
  constructor(model, normaliser) {
    this.model = model;
    this.normaliser = normaliser;
    this.labels = model.labels;
    /** @type {import("./settings.js").LineSettings} */
    this.settings = model.details.settings;
  }

  /** @param {Grey} crop @returns {Promise<Recognised[]>} */
  async recognise(crop) {
    const [paper, size, count] = [paperGrey(crop), STRIP_SIZES[this.model.details.normaliser], this.labels.length];
    const pieces = [];
    for (let left = 0, width; left < crop.width; left += width) {
      width = Math.min(crop.width - left, last(WIDTHS));
      const piece = window(crop, left, 0, width, HEIGHT, paper);
      const first = window(piece, 0, 0, bucket(width + 2 * BLOCK), HEIGHT, paper);
      let seen = await this.normalised(first);
      // Small text is enlarged, so it needs more room than it has in the crop.
      const growth = Math.max(1, size.textHeight / (seen.textHeight * STRIP_SHARE));
      const widest = Math.trunc(last(WIDTHS) / growth) - 2 * BLOCK;
      if (crop.width - left > widest) width = plainestColumn(piece, widest >> 1, widest);
      const kept = window(piece, 0, 0, width, HEIGHT, paper);
      const pixels = window(kept, 0, 0, bucket((width + 2 * BLOCK) * growth), HEIGHT, paper);
      if (pixels.width > first.width || left + width < crop.width) seen = await this.normalised(pixels);
      const [flat] = await this.model.run(pixels);
      const probabilities = Array.from({ length: flat.length / count }, (_, step) =>
        flat.subarray(step * count, (step + 1) * count),
      );
      pieces.push({ ...seen, probabilities, size, left });
    }
    return pieces;
  }

  /** @param {Grey} pixels */
  async normalised(pixels) {
    const [strip, geometry] = await this.normaliser.run(pixels);
    const blocks = pixels.width / BLOCK;
    return {
      strip,
      middles: [...geometry.subarray(0, blocks)],
      textHeight: geometry[2 * blocks],
      spacing: geometry[4 * blocks],
    };
  }
}

/** @param {number} needed */
const bucket = (needed) => WIDTHS.find((width) => width >= needed) ?? last(WIDTHS);

/**
 * Where the greys change least from row to row, which is between words.
 * @param {Grey} pixels
 * @param {number} first
 * @param {number} end
 */
function plainestColumn({ width, data }, first, end) {
  const change = new Int32Array(width);
  for (let at = width; at < data.length; at += 1) change[at % width] += Math.abs(data[at] - data[at - width]);
  return lowestAt(first, end, (x) => change.subarray(x - BLOCK, x + BLOCK + 1).reduce((a, b) => a + b));
}
