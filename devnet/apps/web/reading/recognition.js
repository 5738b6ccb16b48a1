// @ts-check
// Stage 5: run the line model on a crop, at one of a few fixed widths.
import { last, lowestAt } from "./numbers.js";
import { columnsOf, paperGrey, window } from "./pixels.js";

/**
 * @import { Model } from "./models.js"
 * @import { Grey } from "./pixels.js"
 * @import { LineSettings, StripSize } from "./settings.js"
 *
 * @typedef {object} Recognised A piece of a crop as the model saw it.
 * @property {Float32Array[]} probabilities For each step along the strip, one for each label.
 * @property {{ width: number; data: ArrayLike<number> }} strip What the normaliser made of the piece, row by row.
 * @property {StripSize} size
 * @property {number} left The crop's column at which the piece starts,
 * @property {number} right and before which it ends.
 * @property {number[]} middles The crop's row of the text's middle, for each block of the piece.
 * @property {number} textHeight In the crop.
 * @property {number} spacing The crop's columns for each of the strip's.
 */
const SPARE = 16; // Columns of paper after a piece.
const CUT_WINDOW = 8; // Columns on each side of a place at which a long crop may be cut.
// Rows of the normaliser's geometry, after that of the middles.
const TEXT_HEIGHT = 2;
const SPACING = 4;

/**
 * The strip's columns for each step.
 * @param {Recognised} seen
 */
export const stepOf = (seen) => Math.floor(seen.strip.width / seen.probabilities.length);

export class LineRecogniser {
  /** @param {Model} model It gives the probabilities, the strip and the geometry. */
  constructor(model) {
    this.model = model;
    this.labels = model.labels;
    /** @type {LineSettings} */
    this.settings = model.details.settings;
    /** @type {StripSize} */
    this.size = model.details.strip;
  }

  /** @param {Grey} crop */
  async recognise(crop) {
    const paper = paperGrey(crop);
    /** @type {Recognised[]} */
    const pieces = [];
    for (let left = 0; left < crop.width; left = last(pieces).right) {
      let seen = await this.#piece(crop, left, this.settings.usual_room, paper);
      // Small text is enlarged, so it needs more room than it has in the crop.
      const properSpacing = seen.textHeight / this.size.text_height;
      if (seen.spacing > this.settings.most_squeeze * properSpacing) {
        seen = await this.#piece(crop, left, 1 / (properSpacing * this.size.share), paper);
      }
      pieces.push(seen);
    }
    return pieces;
  }

  /** @param {Grey} crop @param {number} left @param {number} room @param {number} paper @returns {Promise<Recognised>} */
  async #piece(crop, left, room, paper) {
    const { widths } = this.settings;
    const longest = Math.trunc(last(widths) / room) - SPARE;
    const isTooLong = crop.width - left > longest;
    const right = isTooLong ? plainestColumn(crop, left + (longest >> 1), left + longest - CUT_WINDOW) : crop.width;
    const width = widths.find((choice) => choice >= (right - left + SPARE) * room) ?? last(widths);
    const input = window(columnsOf(crop, left, right), 0, 0, { width, height: crop.height }, paper);
    const [probabilities, strip, geometry] = await this.model.run(input);
    const blocks = width / this.size.block;
    return {
      probabilities: rowsOf(probabilities, this.labels.length),
      strip: { width: strip.length / this.size.height, data: strip },
      size: this.size,
      left,
      right,
      middles: [...geometry.subarray(0, blocks)],
      textHeight: geometry[TEXT_HEIGHT * blocks],
      spacing: geometry[SPACING * blocks],
    };
  }
}

/** @param {Float32Array} flat @param {number} length */
function rowsOf(flat, length) {
  return Array.from({ length: flat.length / length }, (_, row) => flat.subarray(row * length, (row + 1) * length));
}

/**
 * Where the greys change least from row to row, which is between words.
 * @param {Grey} pixels
 * @param {number} first
 * @param {number} end
 */
function plainestColumn({ width, height, data }, first, end) {
  const changes = new Int32Array(width);
  for (let y = 1; y < height; y += 1) {
    for (let x = first - CUT_WINDOW; x < end + CUT_WINDOW; x += 1) {
      changes[x] += Math.abs(data[y * width + x] - data[(y - 1) * width + x]);
    }
  }
  const around = (/** @type {number} */ x) => changes.subarray(x - CUT_WINDOW, x + CUT_WINDOW + 1);
  return lowestAt(first, end, (x) => around(x).reduce((total, change) => total + change));
}
