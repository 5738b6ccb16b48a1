// @ts-check
// Download the models and LiteRT.js, and compile each model for each shape when it is first needed.
import { loadAndCompile, loadLiteRt, supportsFeature, Tensor } from "../litert/core/dist/index.js";
import { metadataOf, modelsOf } from "../reading/models.js";
import { sum } from "../reading/numbers.js";
import { discard } from "../reading/pixels.js";

/**
 * @typedef {{ files: Record<string, { bytes: number }>; shapes: Record<string, Record<string, number[]>>; first:
 *   string; }} Manifest
 */
const FOLDER = new URL("..", import.meta.url);
const MODEL_FILES = ["detector.tflite", "lines.tflite", "normaliser.tflite", "characters.tflite", "language.bin"];

/** A browser takes one of two builds of LiteRT.js. */
export const wasmBuild = async () =>
  `litert/core/wasm/litert_wasm${(await supportsFeature("relaxedSimd")) ? "" : "_compat"}_internal`;

/** @param {string} name @param {unknown} cause */
const loadError = (name, cause) =>
  Object.assign(new Error(`${name} did not load: ${cause instanceof Error ? cause.message : cause}`), {
    name: "LoadError",
  });

/** @param {string} name */
async function fetched(name) {
  const response = await fetch(new URL(name, FOLDER), { cache: "no-cache" });
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  return response;
}

/** @param {string} name @param {number} size @param {(bytes: number) => void} count */
async function downloaded(name, size, count) {
  const [content, stream] = [
    new Uint8Array(size),
    /** @type {ReadableStream<Uint8Array>} */ ((await fetched(name)).body).getReader(),
  ];
  let filled = 0;
  for (let part; (part = (await stream.read()).value); discard(part)) {
    count(part.length);
    if (filled + part.length <= size) content.set(part, filled);
    filled += part.length;
  }
  if (filled !== size) throw new Error(`it has ${filled} bytes, and should have ${size}`);
  return content;
}

/**
 * @param {(progress: import("../devnet.js").Progress) => void} onProgress
 * @param {() => Promise<void>} checkpoint Called before each run.
 */
export async function load(onProgress, checkpoint) {
  /** @type {Manifest} */
  const manifest = await fetched("manifest.json")
    .then((response) => response.json())
    .catch((error) => {
      throw loadError("manifest.json", error);
    });
  const names = [`${await wasmBuild()}.wasm`, ...MODEL_FILES];
  const progress = { done: 0, total: sum(names, (name) => manifest.files[name].bytes) };
  const count = (/** @type {number} */ bytes) => onProgress({ ...progress, done: (progress.done += bytes) });
  const [wasm, ...contents] = await Promise.all(
    names.map((name) =>
      downloaded(name, manifest.files[name].bytes, count).catch((error) => {
        throw loadError(name, error);
      }),
    ),
  );
  const address = URL.createObjectURL(new Blob([wasm], { type: "application/wasm" }));
  discard(wasm);
  Object.assign(self, { Module: { locateFile: () => address, printErr() {} } });
  await loadLiteRt(new URL("litert/core/wasm/", FOLDER).href);
  URL.revokeObjectURL(address);
  const [detector, lines, normaliser, characters] = contents
    .slice(0, 4)
    .map((content, n) => modelOf(content, manifest.shapes[MODEL_FILES[n]], checkpoint));
  const side = parseInt(Object.keys(manifest.shapes["characters.tflite"])[0]);
  return {
    models: modelsOf(detector, lines, normaliser, contents[4]),
    characters: { ...characters, side },
    first: manifest.first,
  };
}

/**
 * LiteRT.js cannot resize an input. So for each shape the export lists the numbers in the file that differ.
 * @param {Uint8Array} content
 * @param {Record<string, number[]>} shapes For each: byte offset, value, byte offset, value...
 * @param {() => Promise<void>} checkpoint
 * @returns {import("../reading/models.js").Model}
 */
function modelOf(content, shapes, checkpoint) {
  const [compiled, view] = [new Map(), new DataView(content.buffer)];
  return {
    ...metadataOf(content),
    async run({ width, height, data }) {
      await checkpoint();
      const shape = `${height}x${width}`;
      if (!compiled.has(shape)) {
        for (let n = 0; n < shapes[shape].length; n += 2) view.setInt32(shapes[shape][n], shapes[shape][n + 1], true);
        compiled.set(shape, await loadAndCompile(content, { accelerator: "wasm" }));
      }
      const tensors = [new Tensor(data, [1, height, width, 1])];
      try {
        tensors.push(...(await compiled.get(shape).run(tensors[0])));
        return tensors.slice(1).map((each) => each.toTypedArray().slice());
      } finally {
        for (const each of tensors) each.delete();
      }
    },
  };
}
