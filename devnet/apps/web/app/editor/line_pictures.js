// @ts-check
// A page's picture at a size that a phone can hold, and each line cut out of it, level.
import { make } from "../page.js";

/** @import { Frame } from "./frames.js" */
const LONGEST_SIDE = 2400;
const LINE_HEIGHT = 96;
const WIDEST_LINE = 4096;

/** @param {number} width @param {number} height */
function whiteCanvas(width, height) {
  const canvas = make("canvas");
  canvas.width = Math.max(1, Math.round(width));
  canvas.height = Math.max(1, Math.round(height));
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  context.imageSmoothingQuality = "high";
  context.fillStyle = "#fff";
  context.fillRect(0, 0, canvas.width, canvas.height);
  return context;
}

/**
 * It rejects if the browser cannot decode the file.
 * @param {Blob} picture
 * @param {number} [longestSide]
 */
export async function canvasOf(picture, longestSide = LONGEST_SIDE) {
  const bitmap = await createImageBitmap(picture);
  const scale = Math.min(1, longestSide / Math.max(bitmap.width, bitmap.height));
  const context = whiteCanvas(bitmap.width * scale, bitmap.height * scale);
  context.drawImage(bitmap, 0, 0, context.canvas.width, context.canvas.height);
  bitmap.close();
  return context.canvas;
}

/**
 * @param {HTMLCanvasElement} picture
 * @param {{ width: number; height: number }} page
 * @param {Frame} frame
 */
export function linePicture(picture, page, { forward, left, top, right, bottom }, highest = LINE_HEIGHT) {
  const height = bottom - top;
  const margin = 0.15 * height;
  const width = right - left + 2 * margin;
  const scale = Math.min(highest / height, WIDEST_LINE / width);
  const context = whiteCanvas(width * scale, height * scale);
  context.scale(scale, scale);
  context.translate(margin - left, -top);
  context.rotate(-forward.angle);
  context.drawImage(picture, 0, 0, page.width, page.height);
  return context.canvas;
}

/**
 * A canvas holds its memory until it is collected, which may be long after.
 * @param {Iterable<HTMLCanvasElement>} canvases
 */
export function release(canvases) {
  for (const canvas of canvases) canvas.width = 0;
}
