// @ts-check
// The worker's side of each call: one at a time, with progress, times and cancelling.
import { discard } from "../reading/pixels.js";
import * as reader from "../reading/reader.js";
import { rankCharacters } from "./characters.js";
import { greyOf } from "./decoding.js";
import { load } from "./loading.js";

/**
 * @typedef {{ id: number; method: string; picture: Blob | ImageBitmap | ImageData; options: any }} Request
 * @typedef {(message: object) => void} Reply
 */
const PAUSE_EVERY = 40; // Milliseconds. A message that cancels can only arrive during a pause.

/** @type {Awaited<ReturnType<typeof load>>} */
let loaded;
let [queue, current, pausedAt, recognising] = [Promise.resolve(), 0, 0, 0];
/**
 * The calls that are running or waiting, and are still wanted.
 * @type {Set<number>}
 */
const wanted = new Set();

async function checkpoint() {
  if (performance.now() - pausedAt > PAUSE_EVERY) {
    const { port1, port2 } = new MessageChannel(); // A timer would wait for milliseconds.
    await new Promise((resume) => {
      port1.onmessage = resume;
      port2.postMessage(null);
    });
    port1.close();
    pausedAt = performance.now();
  }
  if (!wanted.has(current)) throw new DOMException("cancelled", "AbortError");
}

/** @param {(progress: import("../devnet.js").Progress) => void} onProgress */
async function start(onProgress) {
  loaded = await load(onProgress, checkpoint);
  const { recogniser } = loaded.models;
  const recognise = recogniser.recognise.bind(recogniser);
  recogniser.recognise = (crop) => {
    recognising -= performance.now();
    return recognise(crop).finally(() => (recognising += performance.now()));
  };
}

/** @param {Request} request @param {Reply} reply */
async function resultOf(request, reply) {
  await checkpoint();
  if (request.method === "load") return start((progress) => reply({ progress }));
  const [started, grey] = [performance.now(), await greyOf(request.picture)];
  return resultFrom(grey, started, request, reply).finally(() => discard(grey.data));
}

/**
 * @param {import("../reading/pixels.js").Grey} grey
 * @param {number} started When its decoding began.
 * @param {Request} request
 * @param {Reply} reply
 */
async function resultFrom(grey, started, { method, options }, reply) {
  const decoded = performance.now();
  if (method === "findLines") return reader.findLines(loaded.models, grey);
  if (method === "suggest") {
    const isCharacter = options.character ?? loaded.first === "characters";
    return isCharacter
      ? rankCharacters(loaded.characters, grey, options.top ?? 5)
      : reader.suggest(loaded.models, grey, options);
  }
  let found = decoded;
  recognising = 0;
  const page = await reader.read(loaded.models, grey, {
    ...options,
    onProgress(progress) {
      if (!progress.done) found = performance.now();
      reply({ progress });
    },
  });
  const search = performance.now() - found - recognising;
  reply({ times: { decoding: decoded - started, finding: found - decoded, recognition: recognising, search } });
  return page;
}

/** @param {Request} request @param {Reply} reply */
export function answer(request, reply) {
  if (request.method === "cancel") {
    wanted.delete(request.id);
    return;
  }
  wanted.add(request.id);
  queue = queue.then(async () => {
    current = request.id;
    try {
      reply({ result: await resultOf(request, reply) });
    } catch (error) {
      const { name, message } = error instanceof Error ? error : new Error(String(error));
      reply({ error: { name, message } });
    } finally {
      wanted.delete(request.id);
      if (request.picture instanceof ImageBitmap) request.picture.close();
    }
  });
}
