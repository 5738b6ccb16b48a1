// @ts-check
// A JPEG stores its greys apart from its colours. Taking them alone is faster, needs less memory, and is what Python does.
import { blank, discard } from "../reading/pixels.js";
import { requireWithinTheLimit } from "./greys.js";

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
    const planes = new Uint8Array(frame.allocationSize());
    await frame.copyTo(planes);
    const grey = upright(planes, frame.visibleRect, frame.rotation, frame.flip);
    discard(planes);
    return grey;
  } finally {
    frame?.close();
    decoder.close();
  }
}

/**
 * @param {Uint8Array} stored
 * @param {{ width: number; height: number }} size
 * @param {number} rotation Degrees clockwise.
 * @param {boolean} isMirrored From left to right, after the rotation.
 */
function upright(stored, { width, height }, rotation, isMirrored) {
  const grey = rotation % 180 ? blank(height, width) : blank(width, height);
  // Where the first pixel is stored, and how far from it the next in its row, and the next in its column.
  const [first, across, down] = [
    [0, 1, width],
    [width * (height - 1), -width, 1],
    [width * height - 1, -1, -width],
    [width - 1, width, -1],
  ][rotation / 90];
  const start = isMirrored ? first + across * (grey.width - 1) : first;
  const step = isMirrored ? -across : across;
  for (let y = 0; y < grey.height; y += 1) {
    for (let x = 0; x < grey.width; x += 1) grey.data[y * grey.width + x] = stored[start + y * down + x * step];
  }
  return grey;
}
