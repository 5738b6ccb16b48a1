// @ts-check
// Candidates for one written word, as a keyboard needs them.
import { cropAlong, wholePicture } from "./cropping.js";
import { best, rounded } from "./numbers.js";
import { findSegments, linesOf, sizeFault } from "./pipeline.js";
import { cleanText, UNREADABLE } from "./spelling.js";
import { lengthOf } from "./tracing.js";

/**
 * @import { Detector } from "./detection.js"
 * @import { LineReader } from "./line_reader.js"
 * @import { Pyramid } from "./pixels.js"
 */

/**
 * Best first.
 * @param {Pyramid} picture
 * @param {Detector} detector
 * @param {LineReader} reader One for a single word.
 * @param {string} before
 */
export async function suggest(picture, detector, reader, before) {
  if (sizeFault(picture)) return [];
  reader.startAfter(cleanText(before));
  const crop = await cropOfTheWord(picture, detector);
  const spans = await reader.read(crop.pixels);
  const end = spans.pop();
  if (!end) return [];
  const start = spans.map((span) => span.text).join(""); // Only a very long word comes in several pieces.
  return [end, ...end.alternatives]
    .filter(({ text }) => !text.includes(UNREADABLE))
    .map(({ text, confidence }) => ({ text: start + text, confidence: rounded(confidence, 4) }));
}

/**
 * The whole picture, unless the word is small in it.
 * @param {Pyramid} picture
 * @param {Detector} detector
 */
async function cropOfTheWord(picture, detector) {
  const { settings } = detector;
  const { lines } = linesOf(await findSegments(picture, detector), picture, settings);
  const segments = lines.flatMap((line) => line.segments);
  const longest = segments.length ? best(segments, lengthOf) : null;
  if (longest && settings.cut_out_height * longest.textHeight < picture.height) {
    return cropAlong(picture, longest, settings);
  }
  return wholePicture(picture);
}
