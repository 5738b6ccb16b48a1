// @ts-check
// The reader's few picture operations.
import { clamp, last } from "./numbers.js";

/** @typedef {{ width: number; height: number; data: Uint8Array }} Grey */
const SMALLEST_LEVEL = 20; // Pixels. A level with a shorter side is not halved again.
const ENOUGH_FOR_THE_PAPER = 2 ** 18;

/** @param {number} width @param {number} height @returns {Grey} */
export const blank = (width, height) => ({ width, height, data: new Uint8Array(width * height) });

/**
 * Frees an array now, where the browser can. Left to the collector, several photos' worth would pile up.
 * @param {ArrayBufferView} array
 */
export const discard = (array) => void (/** @type {any} */ (array.buffer).transfer?.(0));

/**
 * The lowest value that so many of the counted ones reach up to.
 * @param {Uint32Array} counts For each value.
 * @param {number} rank
 */
export function valueAtRank(counts, rank) {
  let value = 0;
  for (let seen = counts[0]; seen < rank; seen += counts[value]) value += 1;
  return value;
}

/**
 * The median of every other row and column.
 * @param {Grey} grey
 */
export function paperGrey({ width, height, data }) {
  const counts = new Uint32Array(256);
  for (let y = 0; y < height; y += 2) {
    for (let x = 0; x < width; x += 2) counts[data[y * width + x]] += 1;
  }
  return valueAtRank(counts, (Math.ceil(width / 2) * Math.ceil(height / 2)) / 2);
}

/** @param {Grey} grey */
export function halved({ width, height, data }) {
  const half = blank(width >> 1, height >> 1);
  for (let y = 0; y < half.height; y += 1) {
    for (let x = 0; x < half.width; x += 1) {
      const upper = 2 * (y * width + x);
      const lower = upper + width;
      half.data[y * half.width + x] = (data[upper] + data[upper + 1] + data[lower] + data[lower + 1] + 2) >> 2;
    }
  }
  return half;
}

/**
 * Copies as much of the source as lands on the target.
 * @param {Grey} source
 * @param {Grey} target
 * @param {number} left Of the source, in the target.
 * @param {number} top
 */
export function paste(source, target, left, top) {
  const start = Math.max(-left, 0);
  const end = Math.min(source.width, target.width - left);
  for (let y = Math.max(-top, 0); y < Math.min(source.height, target.height - top); y += 1) {
    const row = source.data.subarray(y * source.width + start, y * source.width + end);
    target.data.set(row, (y + top) * target.width + start + left);
  }
}

/**
 * A part of the picture, which may reach beyond it.
 * @param {Grey} grey
 * @param {number} left
 * @param {number} top
 * @param {{ width: number; height: number }} size
 * @param {number} fill
 */
export function window(grey, left, top, size, fill) {
  const part = blank(size.width, size.height);
  part.data.fill(fill);
  paste(grey, part, -left, -top);
  return part;
}

/** @param {Grey} grey @param {number} left @param {number} right */
export const columnsOf = (grey, left, right) => window(grey, left, 0, { width: right - left, height: grey.height }, 0);

/**
 * Bilinear. A pixel's centre is at a half.
 * @param {Grey} grey
 * @param {number} placeX
 * @param {number} placeY
 * @param {number} fill
 */
export function sampled({ width, height, data }, placeX, placeY, fill) {
  if (placeX < 0 || placeX > width || placeY < 0 || placeY > height) return fill;
  const x = clamp(placeX - 0.5, 0, width - 1);
  const y = clamp(placeY - 0.5, 0, height - 1);
  const left = x | 0;
  const top = y | 0;
  const right = Math.min(left + 1, width - 1);
  const bottom = Math.min(top + 1, height - 1);
  const across = x - left;
  const upper = data[top * width + left] * (1 - across) + data[top * width + right] * across;
  const lower = data[bottom * width + left] * (1 - across) + data[bottom * width + right] * across;
  return (upper + (y - top) * (lower - upper) + 0.5) | 0;
}

/** A picture and its halves, down to one in which a letter that fills the picture is small. */
export class Pyramid {
  /** @param {Grey} grey */
  constructor(grey) {
    this.width = grey.width;
    this.height = grey.height;
    this.levels = [grey];
    while (Math.min(last(this.levels).width, last(this.levels).height) >= SMALLEST_LEVEL) {
      this.levels.push(halved(last(this.levels)));
    }
    const small = this.levels.find((level) => level.data.length < ENOUGH_FOR_THE_PAPER);
    this.paper = paperGrey(small ?? last(this.levels));
  }

  /**
   * The level whose pixels are nearest in size to this spacing of points.
   * @param {number} spacing
   */
  levelFor(spacing) {
    return clamp(Math.floor(Math.log2((spacing * 4) / 3)), 0, this.levels.length - 1);
  }

  discard() {
    for (const level of this.levels) discard(level.data);
  }
}
