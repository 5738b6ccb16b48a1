// @ts-check
// A sheet's picture at a size that a phone can hold, and each line cut out of it, level.
import { last, least, most, Point } from "../reading/numbers.js";
import { make } from "./page.js";

const [LONGEST_SIDE, LINE_HEIGHT, WIDEST_LINE] = [2400, 96, 4096];

/** @param {number} width @param {number} height */
function whiteCanvas(width, height) {
  const canvas = Object.assign(make("canvas"), {
    width: Math.max(1, Math.round(width)),
    height: Math.max(1, Math.round(height)),
  });
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  Object.assign(context, { fillStyle: "#fff", imageSmoothingQuality: "high" }).fillRect(
    0,
    0,
    canvas.width,
    canvas.height,
  );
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
 * The line's direction, and its edges as seen along that direction.
 * @param {import("../devnet.js").Line} line
 */
export function frameOf({ baseline, outline }) {
  const forward = new Point(...last(baseline)).minus(new Point(...baseline[0])).unit;
  const points = outline.map((point) => new Point(...point).over(forward));
  const [left, top] = [least(points, ({ x }) => x), least(points, ({ y }) => y)];
  return {
    forward,
    left,
    top,
    width: Math.max(1, most(points, ({ x }) => x) - left),
    height: Math.max(1, most(points, ({ y }) => y) - top),
  };
}

/**
 * @param {HTMLCanvasElement} picture
 * @param {import("../devnet.js").Page} page
 * @param {import("../devnet.js").Line} line
 */
export function linePicture(picture, page, line) {
  const { forward, left, top, width, height } = frameOf(line);
  const margin = 0.15 * height;
  const scale = Math.min(LINE_HEIGHT / height, WIDEST_LINE / (width + 2 * margin));
  const context = whiteCanvas((width + 2 * margin) * scale, height * scale);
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
