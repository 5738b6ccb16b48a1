// @ts-check
// A JPEG stores its greys apart from its colours. Taking them alone is faster, needs less memory, and is what Python does.
import { blank } from "../reading/pixels.js";
import { requireWithinTheLimit } from "./greys.js";

/**
 * @import { Grey } from "../reading/pixels.js"
 * @typedef {VideoFrame & { visibleRect: DOMRectReadOnly; rotation: number; flip: boolean }} Frame
 */
const BAND_ROWS = 64; // The browser holds on to an array that it has written to, so that array is kept small.

/**
 * Null for another kind of file, and where the browser gives no such planes, or does not say how they are turned.
 * @param {Blob} file
 */
export async function jpegGreys(file) {
  if (!("ImageDecoder" in globalThis && "rotation" in VideoFrame.prototype)) return null;
  if (String(new Uint8Array(await file.slice(0, 2).arrayBuffer())) !== "255,216") return null;
  const data = await file.arrayBuffer();
  const decoder = new ImageDecoder({ data, transfer: [data], type: "image/jpeg", colorSpaceConversion: "none" });
  /** @type {any} */
  let frame;
  try {
    frame = (await decoder.decode()).image;
    if (!["I420", "I422", "I444"].includes(frame.format)) return null;
    requireWithinTheLimit(frame.visibleRect);
    return await uprightGreys(frame);
  } finally {
    frame?.close();
    decoder.close();
  }
}

/** @param {Frame} frame */
async function uprightGreys(frame) {
  const { width, height } = frame.visibleRect;
  const grey = frame.rotation % 180 ? blank(height, width) : blank(width, height);
  const planes = new Uint8Array(3 * width * BAND_ROWS);
  for (let top = 0; top < height; top += BAND_ROWS) {
    const rows = Math.min(BAND_ROWS, height - top);
    await frame.copyTo(planes, { rect: { x: 0, y: top, width, height: rows } });
    for (let row = 0; row < rows; row += 1) {
      placeRow(planes.subarray(row * width, (row + 1) * width), top + row, frame, grey);
    }
  }
  return grey;
}

/** @param {Uint8Array} stored @param {number} y @param {Frame} frame @param {Grey} grey */
function placeRow(stored, y, frame, grey) {
  const start = placeOf(0, y, frame, grey);
  const step = placeOf(1, y, frame, grey) - start;
  for (let x = 0; x < stored.length; x += 1) grey.data[start + x * step] = stored[x];
}

/**
 * Where a stored pixel goes. The frame is turned clockwise, and then mirrored from left to right.
 * @param {number} x
 * @param {number} y
 * @param {Frame} frame
 * @param {Grey} grey
 */
function placeOf(x, y, { rotation, flip }, { width, height }) {
  const [column, row] = [
    [x, y],
    [width - 1 - y, x],
    [width - 1 - x, height - 1 - y],
    [y, height - 1 - x],
  ][rotation / 90];
  return row * width + (flip ? width - 1 - column : column);
}
