// @ts-check
// Load the models and LiteRT.js, and compile each model for each shape when it is needed.
import { loadAndCompile, supportsFeature, Tensor } from "../litert/core/dist/index.js";
import { Detector } from "../reading/detection.js";
import { LanguageModel } from "../reading/language.js";
import { metadataOf } from "../reading/models.js";
import { sum } from "../reading/numbers.js";
import { discard } from "../reading/pixels.js";
import { LineRecogniser } from "../reading/recognition.js";
import { loadError } from "./errors.js";

/**
 * @import { Progress } from "../devnet.js"
 * @import { CompiledModel } from "../litert/core/dist/index.js"
 * @import { Grey } from "../reading/pixels.js"
 * @typedef {Record<string, number[]>} Shapes For each: byte offset, value, byte offset, value...
 * @typedef {{ files: Record<string, { bytes: number }>; shapes: Record<string, Shapes>; first: string }} Manifest
 *
 * @typedef {object} Files The export, as a browser or Node gets at it.
 * @property {(name: string, count: (bytes: number) => void) => Promise<Uint8Array<ArrayBuffer>>} bytesOf
 * @property {(wasm: Uint8Array<ArrayBuffer>) => Promise<void>} startLiteRt
 */
// Each compiled shape holds its own copy of the weights.
const KEPT_TILES = 3;
const KEPT_WIDTHS = 6;

/** A browser takes one of two builds of LiteRT.js. */
export const wasmBuild = async () =>
  `litert/core/wasm/litert_wasm${(await supportsFeature("relaxedSimd")) ? "" : "_compat"}_internal`;

/** @template T @param {string} name @param {() => Promise<T>} loading */
async function named(name, loading) {
  try {
    return await loading();
  } catch (error) {
    throw loadError(name, error);
  }
}

/**
 * @param {Files} files
 * @param {(progress: Progress) => void} onProgress
 * @param {() => Promise<void>} checkpoint Called before each run.
 */
export async function load(files, onProgress, checkpoint) {
  /** @type {Manifest} */
  const manifest = await named("manifest.json", async () => {
    const content = await files.bytesOf("manifest.json", () => {});
    return JSON.parse(new TextDecoder().decode(content));
  });
  const wasm = `${await wasmBuild()}.wasm`;
  const names = [wasm, "detector.tflite", "lines.tflite", "characters.tflite", "language.bin"];
  const total = await named("manifest.json", async () => sum(names, (name) => manifest.files[name].bytes));
  let done = 0;

  /** @template T @param {string} name @param {(content: Uint8Array<ArrayBuffer>) => T} open */
  function opened(name, open) {
    return named(name, async () => {
      const content = await files.bytesOf(name, (bytes) => {
        done += bytes;
        onProgress({ done, total });
      });
      const size = manifest.files[name].bytes;
      if (content.length !== size) throw new Error(`it has ${content.length} bytes, and should have ${size}`);
      return open(content);
    });
  }

  const model = (/** @type {string} */ name, /** @type {number} */ kept) =>
    opened(name, (content) => new LiteModel(content, manifest.shapes[name], kept, checkpoint));
  const [detector, lines, characters, languageModel] = await Promise.all([
    model("detector.tflite", KEPT_TILES),
    model("lines.tflite", KEPT_WIDTHS),
    model("characters.tflite", 1),
    opened("language.bin", (content) => new LanguageModel(content)),
    opened(wasm, files.startLiteRt),
  ]);
  const models = { detector: new Detector(detector), recogniser: new LineRecogniser(lines), languageModel };
  return { models, characters, networks: [detector, lines, characters], first: manifest.first };
}

/** LiteRT.js cannot resize an input. So for each shape the export lists the numbers in the file that differ. */
export class LiteModel {
  /** @type {Map<string, CompiledModel>} The one that has been idle longest comes first. */
  #compiled = new Map();
  /** @type {ArrayBufferView[]} What the runs took and gave. */
  #arrays = [];

  /** @param {Uint8Array} content @param {Shapes} shapes @param {number} kept @param {() => Promise<void>} checkpoint */
  constructor(content, shapes, kept, checkpoint) {
    const { labels, details } = metadataOf(content);
    this.labels = labels;
    this.details = details;
    this.content = content;
    this.shapes = shapes;
    this.kept = kept;
    this.checkpoint = checkpoint;
  }

  /** @param {Grey} pixels */
  async run({ width, height, data }) {
    await this.checkpoint();
    const compiled = await this.#compiledFor(`${height}x${width}`);
    const tensors = [new Tensor(data, [1, height, width, 1])];
    try {
      const outputs = await compiled.run(tensors[0]);
      tensors.push(...outputs);
      const copies = outputs.map((output) => output.toTypedArray());
      this.#arrays.push(data, ...copies);
      return copies;
    } finally {
      for (const tensor of tensors) tensor.delete();
    }
  }

  /** Frees the inputs and outputs of all runs so far. */
  discard() {
    for (const array of this.#arrays.splice(0)) discard(array);
  }

  /** @param {string} shape */
  async #compiledFor(shape) {
    const compiled = this.#compiled.get(shape) ?? (await this.#compile(shape));
    this.#compiled.delete(shape);
    this.#compiled.set(shape, compiled);
    return compiled;
  }

  /** @param {string} shape */
  #compile(shape) {
    if (this.#compiled.size >= this.kept) {
      const [[idleShape, idle]] = this.#compiled;
      idle.delete();
      this.#compiled.delete(idleShape);
    }
    const view = new DataView(this.content.buffer, this.content.byteOffset);
    const changes = this.shapes[shape];
    for (let place = 0; place < changes.length; place += 2) view.setInt32(changes[place], changes[place + 1], true);
    return loadAndCompile(this.content, { accelerator: "wasm" });
  }
}
