// @ts-check
// The reader's models, and the labels and settings inside a `.tflite`.

/**
 * @import { Detector } from "./detection.js"
 * @import { LanguageModel } from "./language.js"
 * @import { Grey } from "./pixels.js"
 * @import { LineRecogniser } from "./recognition.js"
 * @typedef {{ labels: string[]; details: any; run: (pixels: Grey) => Promise<Float32Array[]> }} Model
 * @typedef {{ detector: Detector; recogniser: LineRecogniser; languageModel: LanguageModel }} Models
 */
// A file's header in a zip, and the places of its fields.
const FILE_HEADER = 0x04034b50;
const SIZE = 22;
const NAME_LENGTH = 26;
const EXTRA_LENGTH = 28;
const NAME = 30;

/**
 * A `.tflite` ends in a zip of uncompressed files.
 * @param {Uint8Array} content
 * @param {string} name
 */
function fileIn(content, name) {
  const view = new DataView(content.buffer, content.byteOffset, content.length);
  const decoder = new TextDecoder();
  for (let header = content.length - NAME; header >= 0; header -= 1) {
    if (view.getUint32(header, true) !== FILE_HEADER) continue;
    const nameEnd = header + NAME + view.getUint16(header + NAME_LENGTH, true);
    if (decoder.decode(content.subarray(header + NAME, nameEnd)) !== name) continue;
    const start = nameEnd + view.getUint16(header + EXTRA_LENGTH, true);
    return decoder.decode(content.subarray(start, start + view.getUint32(header + SIZE, true)));
  }
  throw new Error("it has no labels inside: it is cut short, or devnet did not export it");
}

/** @param {Uint8Array} content */
export const metadataOf = (content) => ({
  labels: fileIn(content, "labels.txt").split("\n").slice(0, -1),
  details: JSON.parse(fileIn(content, "devnet.json")),
});
