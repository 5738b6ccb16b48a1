// @ts-check
// The reader's few picture operations.
import { clamp, last } from "./numbers.js";

/** @typedef {{ width: number; height: number; data: Uint8Array }} Grey */

/** @param {number} width @param {number} height @returns {Grey} */
export const blank = (width, height) => ({ width, height, data: new Uint8Array(width * height) });

/**
 * Frees an array now, where the browser can. Left to the collector, several photos' worth would pile up.
 * @param {Uint8Array} array
 */
export const discard = (array) => void /** @type {any} */ (array.buffer).transfer?.(0);

/**
 * The median of every other row and column.
 * @param {Grey} grey
 */
export function paperGrey({ width, height, data }) {
  const counts = new Uint32Array(256);
  for (let y = 0; y < height; y += 2) for (let x = 0; x < width; x += 2) counts[data[y * width + x]] += 1;
  let remaining = (Math.ceil(width / 2) * Math.ceil(height / 2)) / 2;
  return counts.findIndex((count) => (remaining -= count) <= 0);
}

/** @param {Grey} grey */
function halved({ width, height, data }) {
  const half = blank(width >> 1, height >> 1);
  for (let y = 0, at = 0; y < half.height; y += 1) {
    for (let x = 0, from = 2 * y * width; x < half.width; x += 1, from += 2) {
      half.data[at++] = (data[from] + data[from + 1] + data[from + width] + data[from + width + 1] + 2) >> 2;
    }
  }
  return half;
}

/**
 * A part of the picture, which may reach beyond it.
 * @param {Grey} grey
 * @param {number} left
 * @param {number} top
 * @param {number} width
 * @param {number} height
 * @param {number} fill
 */
export function window(grey, left, top, width, height, fill) {
  const whole = blank(width, height);
  const [start, end] = [Math.max(left, 0), Math.min(left + width, grey.width)];
  whole.data.fill(fill);
  for (let y = Math.max(top, 0); y < Math.min(top + height, grey.height); y += 1) {
    whole.data.set(grey.data.subarray(y * grey.width + start, y * grey.width + end), (y - top) * width + start - left);
  }
  return whole;
}

const SMALLEST_SIDE = 20;

/** A picture and its halves, down to one in which a letter that fills the picture is small. */
export class Pyramid {
  /** @param {Grey} grey */
  constructor(grey) {
    this.levels = [grey];
    while (Math.min(last(this.levels).width, last(this.levels).height) >= SMALLEST_SIDE) {
      this.levels.push(halved(last(this.levels)));
    }
    this.paper = paperGrey(this.levels.find((each) => each.data.length < 2 ** 18) ?? last(this.levels));
  }

  /**
   * Bilinear, from the level whose pixels are nearest in size to the spacing.
   * @param {number} spacing
   * @returns {(x: number, y: number) => number}
   */
  sampler(spacing) {
    const level = clamp(Math.floor(Math.log2((spacing * 4) / 3)), 0, this.levels.length - 1);
    const [{ width, height, data }, scale] = [this.levels[level], 2 ** -level];
    return (pageX, pageY) => {
      if (pageX < 0 || pageX * scale > width || pageY < 0 || pageY * scale > height) return this.paper;
      const x = clamp(pageX * scale - 0.5, 0, width - 1),
        y = clamp(pageY * scale - 0.5, 0, height - 1);
      const left = x | 0,
        top = y | 0,
        across = x - left,
        down = y - top;
      const right = Math.min(left + 1, width - 1),
        bottom = Math.min(top + 1, height - 1);
      const upper = data[top * width + left] * (1 - across) + data[top * width + right] * across;
      const lower = data[bottom * width + left] * (1 - across) + data[bottom * width + right] * across;
      return (upper * (1 - down) + lower * down + 0.5) | 0;
    };
  }
}
