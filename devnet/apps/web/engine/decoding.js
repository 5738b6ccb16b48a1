// @ts-check
// From a picture to the reader's grey pixels. Only a browser can decode a file.
import { Pyramid } from "../reading/pixels.js";
import { pictureError } from "./errors.js";
import { coloursOfPixels, greyByColour, greyOf, requireWithinTheLimit } from "./greys.js";
import { jpegGreys } from "./jpeg.js";

/**
 * @import { Colours } from "./greys.js"
 * @import { Grey } from "../reading/pixels.js"
 * @typedef {Blob | ImageBitmap | import("../devnet.js").Pixels} Sent
 */
const BAND_PIXELS = 1_000_000; // A bitmap is copied in bands: a phone allows no canvas as large as its own photos.

/** @param {Sent} picture */
export async function decode(picture) {
  // If this fails, the general way names the cause.
  const stored = picture instanceof Blob ? await jpegGreys(picture).catch(() => null) : null;
  const grey = new Pyramid(stored ?? (await withColours(picture, greyOf)));
  const pyramids = [grey];
  return {
    grey,
    async byColour() {
      const other = await withColours(picture, greyByColour);
      if (!other) return null;
      pyramids.push(new Pyramid(other));
      return pyramids[1];
    },
    discard() {
      for (const pyramid of pyramids) pyramid.discard();
    },
  };
}

/** @template {Grey | null} T @param {Sent} picture @param {(colours: Colours) => T} use */
async function withColours(picture, use) {
  if ("data" in picture) return use(coloursOfPixels(picture));
  if (!(picture instanceof Blob)) return use(coloursOfBitmap(picture));
  const bitmap = await createImageBitmap(picture, { colorSpaceConversion: "none" }).catch(() => {
    throw pictureError(`this browser cannot open ${picture instanceof File ? picture.name : "the file"} as a picture`);
  });
  try {
    return use(coloursOfBitmap(bitmap));
  } finally {
    bitmap.close();
  }
}

/** @param {ImageBitmap} bitmap @returns {Colours} */
function coloursOfBitmap(bitmap) {
  requireWithinTheLimit(bitmap);
  return { width: bitmap.width, height: bitmap.height, bands: () => bandsOf(bitmap) };
}

/** @param {ImageBitmap} bitmap */
function* bandsOf(bitmap) {
  const { width, height } = bitmap;
  const rows = Math.min(height, Math.ceil(BAND_PIXELS / width));
  const context = new OffscreenCanvas(width, rows).getContext("2d", { willReadFrequently: true });
  if (!context) throw pictureError(`this browser has no room for ${width} by ${height} pixels`);
  context.globalCompositeOperation = "copy";
  for (let top = 0; top < height; top += rows) {
    context.drawImage(bitmap, 0, -top);
    yield { data: context.getImageData(0, 0, width, Math.min(rows, height - top)).data, channels: 4 };
  }
  context.canvas.width = 0; // Frees it now, and not at the next collection.
}
