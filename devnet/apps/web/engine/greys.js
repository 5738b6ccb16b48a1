// @ts-check
// From the bytes of a picture's pixels to its greys, as Python gets them.
import { blank, valueAtRank } from "../reading/pixels.js";
import { pictureError } from "./errors.js";

/**
 * @typedef {{ data: Uint8Array | Uint8ClampedArray; channels: number }} Band Whole rows of pixels.
 * @typedef {{ width: number; height: number; bands: () => Iterable<Band> }} Colours
 */
const MOST_PIXELS = 200_000_000;
const SAMPLED_PIXELS = 2 ** 16;
const LEAST_SPREAD = 2; // Levels. A picture whose colours vary by less has none to go by.

/** @param {{ width: number; height: number }} picture */
export function requireWithinTheLimit({ width, height }) {
  if (width * height <= MOST_PIXELS) return;
  throw pictureError(`${width} by ${height} pixels is more than ${MOST_PIXELS / 1e6} megapixels: make it smaller`);
}

/**
 * @param {import("../devnet.js").Pixels} pixels
 * @returns {Colours}
 */
export function coloursOfPixels({ width, height, data }) {
  const channels = data.length / (width * height);
  if (![width, height].every((side) => Number.isInteger(side) && side > 0) || ![1, 2, 3, 4].includes(channels)) {
    throw pictureError(`${data.length} bytes are not ${width} by ${height} pixels of 1 to 4 bytes`);
  }
  requireWithinTheLimit({ width, height });
  return { width, height, bands: () => [{ data, channels }] };
}

/** @param {Colours} colours */
export function greyOf({ width, height, bands }) {
  const grey = blank(width, height);
  /** @type {Uint8Array | null} */
  let alpha = null;
  let pixel = 0;
  for (const { data, channels } of bands()) {
    const hasAlpha = channels % 2 === 0;
    for (let at = 0; at < data.length; at += channels, pixel += 1) {
      grey.data[pixel] = channels < 3 ? data[at] : luma(data[at], data[at + 1], data[at + 2]);
      if (!hasAlpha || data[at + channels - 1] === 255) continue;
      alpha ??= new Uint8Array(grey.data.length).fill(255);
      alpha[pixel] = data[at + channels - 1];
    }
  }
  if (alpha) flatten(grey.data, alpha);
  return grey;
}

/** @param {number} red @param {number} green @param {number} blue */
const luma = (red, green, blue) => (19595 * red + 38470 * green + 7471 * blue + 32768) >> 16;

/**
 * Put a ground behind transparent pixels that leaves the ink visible, whatever its colour.
 * @param {Uint8Array} greys
 * @param {Uint8Array} alpha
 */
function flatten(greys, alpha) {
  const half = alpha.reduce((highest, value) => Math.max(highest, value)) >> 1;
  const solid = greys.filter((_, pixel) => alpha[pixel] > half);
  const counts = new Uint32Array(256);
  for (const grey of solid) counts[grey] += 1;
  const usual = valueAtRank(counts, solid.length / 2);
  const ink = solid.filter((grey) => Math.abs(grey - usual) > 40);
  const isPaperWithInk = solid.length > 0.4 * greys.length && ink.length > 0.001 * solid.length;
  const contrasting = usual < 128 ? 255 : 0;
  const ground = isPaperWithInk ? usual : contrasting;
  for (let pixel = 0; pixel < greys.length; pixel += 1) {
    greys[pixel] = ground + ((greys[pixel] - ground) * alpha[pixel]) / 255 + 0.5;
  }
}

/**
 * Along the axis in which the picture's colours differ most. Null for a picture without colours.
 * @param {Colours} colours
 */
export function greyByColour(colours) {
  const axis = mainAxisOf(colours);
  if (!axis) return null;
  const grey = blank(colours.width, colours.height);
  const greys = new Uint8ClampedArray(grey.data.buffer);
  let pixel = 0;
  for (const { data, channels } of colours.bands()) {
    for (let at = 0; at < data.length; at += channels, pixel += 1) {
      const along = axis.ofRed * (data[at] - data[at + 1]) + axis.ofBlue * (data[at + 2] - data[at + 1]);
      greys[pixel] = 128 + (along - axis.middle) / 2;
    }
  }
  return grey;
}

/**
 * The first principal component of red and blue, each less green.
 * @param {Colours} colours
 */
function mainAxisOf({ width, height, bands }) {
  const step = Math.ceil((width * height) / SAMPLED_PIXELS);
  /** @type {{ red: number; blue: number }[]} */
  const samples = [];
  for (const { data, channels } of bands()) {
    if (channels < 3) return null;
    for (let at = 0; at < data.length; at += step * channels) {
      samples.push({ red: data[at] - data[at + 1], blue: data[at + 2] - data[at + 1] });
    }
  }
  const mean = (/** @type {(sample: { red: number; blue: number }) => number} */ value) =>
    samples.reduce((total, sample) => total + value(sample), 0) / samples.length;
  const meanRed = mean(({ red }) => red);
  const meanBlue = mean(({ blue }) => blue);
  const covariance = mean(({ red, blue }) => (red - meanRed) * (blue - meanBlue));
  const excessOfRed = mean(({ red, blue }) => (red - meanRed) ** 2 - (blue - meanBlue) ** 2);
  const angle = Math.atan2(2 * covariance, excessOfRed) / 2;
  const ofRed = Math.cos(angle);
  const ofBlue = Math.sin(angle);
  const middle = ofRed * meanRed + ofBlue * meanBlue;
  const variance = mean(({ red, blue }) => (ofRed * red + ofBlue * blue - middle) ** 2);
  return variance < LEAST_SPREAD ** 2 ? null : { ofRed, ofBlue, middle };
}
