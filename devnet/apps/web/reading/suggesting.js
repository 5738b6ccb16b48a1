// @ts-check
// Candidates for one written word, as a keyboard needs them.
import { Spelling } from "./constraints.js";
import { cropAlong, wholePicture } from "./cropping.js";
import { LineReader } from "./line_reader.js";
import { best, rounded } from "./numbers.js";
import { findLines } from "./pipeline.js";
import { cleanText, UNREADABLE } from "./spelling.js";
import { spanOf } from "./tracing.js";

/**
 * Best first. The search follows far less likely texts than in reading, so that a clear word has rivals too.
 * @param {import("./pixels.js").Pyramid} picture
 * @param {import("./models.js").Models} models
 * @param {import("./line_reader.js").Options} options
 * @param {string} before
 */
export async function suggest(picture, { detector, recogniser, languageModel }, options, before) {
  const settings = { ...recogniser.settings, floor: recogniser.settings.floor ** 2 };
  const reader = new LineReader(recogniser, languageModel, options, new Spelling(null, true), settings);
  reader.startAfter(cleanText(before));
  const segments = (await findLines(picture, detector)).lines.flatMap((line) => line.segments);
  const longest = segments.length ? best(segments, (each) => spanOf(each).length) : null;
  const isSmall = longest && detector.settings.cut_out_height * longest.textHeight < picture.levels[0].height;
  const spans = await reader.read(
    (isSmall ? cropAlong(picture, longest, detector.settings) : wholePicture(picture)).pixels,
  );
  const end = spans.pop();
  const start = spans.map((each) => each.text).join(""); // Only a very long word comes in several pieces.
  return (end ? [end, ...end.alternatives] : [])
    .filter(({ text }) => !text.includes(UNREADABLE))
    .map(({ text, confidence }) => ({ text: start + text, confidence: rounded(confidence, 4) }));
}
