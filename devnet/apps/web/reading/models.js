// @ts-check
// The reader's models, and the labels and settings inside a `.tflite`.
import { Detector } from "./detection.js";
import { LanguageModel } from "./language.js";
import { LineRecogniser } from "./recognition.js";

/**
 * @typedef {{ labels: string[]; details: any; run: (pixels: import("./pixels.js").Grey) => Promise<Float32Array[]> }}
 *   Model
 * @typedef {{ detector: Detector; recogniser: LineRecogniser; languageModel: LanguageModel }} Models
 */
const [FILE_HEADER, HEADER_BYTES] = [0x04034b50, 30];

/**
 * A `.tflite` ends in a zip of uncompressed files.
 * @param {Uint8Array} content
 * @param {string} name
 */
function fileIn(content, name) {
  const [view, text] = [new DataView(content.buffer, content.byteOffset, content.length), new TextDecoder()];
  for (let at = content.length - HEADER_BYTES; at >= 0; at -= 1) {
    if (view.getUint32(at, true) !== FILE_HEADER) continue;
    const nameEnd = at + HEADER_BYTES + view.getUint16(at + 26, true);
    const start = nameEnd + view.getUint16(at + 28, true);
    if (text.decode(content.subarray(at + HEADER_BYTES, nameEnd)) === name) {
      return text.decode(content.subarray(start, start + view.getUint32(at + 22, true)));
    }
  }
  throw new Error("it has no labels inside: it is cut short, or devnet did not export it");
}

/** @param {Uint8Array} content */
export const metadataOf = (content) => ({
  labels: fileIn(content, "labels.txt").split("\n").slice(0, -1),
  details: JSON.parse(fileIn(content, "devnet.json")),
});

/**
 * @param {Model} detector
 * @param {Model} lines
 * @param {Model} normaliser
 * @param {Uint8Array} language
 * @returns {Models}
 */
export const modelsOf = (detector, lines, normaliser, language) => ({
  detector: new Detector(detector),
  recogniser: new LineRecogniser(lines, normaliser),
  languageModel: new LanguageModel(language),
});
