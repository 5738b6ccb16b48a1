// @ts-check
// The worker's side of each call: one at a time, with progress, times and cancelling.
import * as reader from "../reading/reader.js";
import { rankCharacters } from "./characters.js";
import { decode } from "./decoding.js";
import { load } from "./loading.js";

/**
 * @import { Progress } from "../devnet.js"
 * @import { Decoded } from "../reading/reader.js"
 * @import { Sent } from "./decoding.js"
 * @import { Files } from "./loading.js"
 * @typedef {{ id: number; method: string; picture: Sent; options: any }} Request
 * @typedef {(message: object) => void} Reply
 */
const PAUSE_EVERY = 40; // Milliseconds. A message that cancels can only arrive during a pause.

/** @type {Awaited<ReturnType<typeof load>>} */
let loaded;
let queue = Promise.resolve();
let currentId = 0;
let pausedAt = 0;
let recognising = 0; // Milliseconds in the line model, during this call.
/** @type {Set<number>} The calls that are running or waiting, and are still wanted. */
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
  if (!wanted.has(currentId)) throw new DOMException("cancelled", "AbortError");
}

/** @param {Files} files @param {(progress: Progress) => void} onProgress */
async function start(files, onProgress) {
  loaded = await load(files, onProgress, checkpoint);
  const { recogniser } = loaded.models;
  const recognise = recogniser.recognise.bind(recogniser);
  recogniser.recognise = async (crop) => {
    const started = performance.now();
    const pieces = await recognise(crop);
    recognising += performance.now() - started;
    return pieces;
  };
}

/** @param {Request} request @param {Reply} reply @param {Files} files */
async function resultOf({ method, picture, options }, reply, files) {
  await checkpoint();
  if (method === "load") return start(files, (progress) => reply({ progress }));
  const started = performance.now();
  const decoded = await decode(picture);
  try {
    if (method === "read") return await timedReading(decoded, options, performance.now() - started, reply);
    if (method === "findLines") return await reader.findLines(loaded.models, decoded);
    const isCharacter = options.character ?? loaded.first === "characters";
    if (isCharacter) return await rankCharacters(loaded.characters, decoded.grey, options.top ?? 5);
    return await reader.suggest(loaded.models, decoded.grey, options);
  } finally {
    decoded.discard();
    for (const network of loaded.networks) network.discard();
  }
}

/** @param {Decoded} decoded @param {object} options @param {number} decoding Milliseconds. @param {Reply} reply */
async function timedReading(decoded, options, decoding, reply) {
  const started = performance.now();
  let finding = 0;
  recognising = 0;
  const page = await reader.read(loaded.models, decoded, {
    ...options,
    onProgress(progress) {
      if (!progress.done) finding = performance.now() - started;
      reply({ progress });
    },
  });
  const search = performance.now() - started - finding - recognising;
  reply({ times: { decoding, finding, recognition: recognising, search } });
  return page;
}

/** @param {Request} request @param {Reply} reply @param {Files} files */
export function answer(request, reply, files) {
  if (request.method === "cancel") {
    wanted.delete(request.id);
    return;
  }
  wanted.add(request.id);
  queue = queue.then(async () => {
    currentId = request.id;
    try {
      reply({ result: await resultOf(request, reply, files) });
    } catch (error) {
      const { name, message } = error instanceof Error ? error : new Error(String(error));
      reply({ error: { name, message } });
    } finally {
      wanted.delete(request.id);
      if (request.picture && "close" in request.picture) request.picture.close();
    }
  });
}
