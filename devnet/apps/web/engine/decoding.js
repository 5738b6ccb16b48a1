// @ts-check
// From a picture to grey pixels, as Python gets them.
import { blank, paperGrey } from "../reading/pixels.js";
import { jpegGreys } from "./jpeg.js";

const MOST_PIXELS = 64_000_000;
const BAND_PIXELS = 1_000_000; // It is copied in bands: a phone allows no canvas as large as its own photos.

/** @param {string} message */
const pictureError = (message) => Object.assign(new Error(message), { name: "PictureError" });

/** @param {Blob | ImageBitmap | ImageData} picture */
export async function greyOf(picture) {
  // If this fails, the general way names the cause.
  const stored = picture instanceof Blob && (await jpegGreys(picture).catch(() => null));
  if (stored) return withinTheLimit(stored);
  const bitmap =
    picture instanceof ImageBitmap
      ? picture
      : await createImageBitmap(picture, { colorSpaceConversion: "none" }).catch(() => {
          throw pictureError(
            `this browser cannot open ${picture instanceof File ? picture.name : "the file"} as a picture`,
          );
        });
  try {
    return greysIn(withinTheLimit(bitmap));
  } finally {
    bitmap.close();
  }
}

/** @template {{ width: number; height: number }} T @param {T} picture */
function withinTheLimit(picture) {
  const { width, height } = picture;
  if (width * height <= MOST_PIXELS) return picture;
  throw pictureError(`${width} by ${height} pixels is more than ${MOST_PIXELS / 1e6} megapixels: make it smaller`);
}

/** @param {ImageBitmap} bitmap */
function greysIn(bitmap) {
  const { width, height } = bitmap;
  const [grey, rows] = [blank(width, height), Math.min(height, Math.ceil(BAND_PIXELS / width))];
  const context = new OffscreenCanvas(width, rows).getContext("2d", { willReadFrequently: true });
  if (!context) throw pictureError(`this browser has no room for ${width} by ${height} pixels`);
  context.globalCompositeOperation = "copy";
  /** @type {Uint8Array | null} */
  let alpha = null;
  for (let top = 0; top < height; top += rows) {
    context.drawImage(bitmap, 0, -top);
    const { data } = context.getImageData(0, 0, width, Math.min(rows, height - top));
    for (let from = 0, at = top * width; from < data.length; from += 4, at += 1) {
      grey.data[at] = (19595 * data[from] + 38470 * data[from + 1] + 7471 * data[from + 2] + 32768) >> 16;
      if (data[from + 3] < 255) (alpha ??= new Uint8Array(grey.data.length).fill(255))[at] = data[from + 3];
    }
  }
  context.canvas.width = 0; // Frees it now, and not at the next collection.
  if (alpha) flatten(grey.data, alpha);
  return grey;
}

/**
 * Put a ground behind transparent pixels that leaves the ink visible, whatever its colour.
 * @param {Uint8Array} greys
 * @param {Uint8Array} alpha
 */
function flatten(greys, alpha) {
  const half = alpha.reduce((a, b) => Math.max(a, b)) >> 1;
  const solid = greys.filter((_, at) => alpha[at] > half);
  const usual = paperGrey({ width: solid.length, height: 1, data: solid });
  const isPaperWithInk =
    solid.length > 0.4 * greys.length &&
    solid.filter((each) => Math.abs(each - usual) > 40).length > 0.001 * solid.length;
  const contrasting = usual < 128 ? 255 : 0;
  const ground = isPaperWithInk ? usual : contrasting;
  greys.forEach((each, at) => (greys[at] = ground + ((each - ground) * alpha[at]) / 255 + 0.5));
}
