// @ts-check
// The worker in Node. It gives LiteRT.js the little of a browser's worker that it needs to start.
import { readFileSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { parentPort } from "node:worker_threads";

import { loadLiteRt } from "../litert/core/dist/index.js";
import { answer } from "./calls.js";

const FOLDER = new URL("..", import.meta.url);

/** @param {string} name @param {(bytes: number) => void} count */
async function bytesOf(name, count) {
  const content = new Uint8Array(await readFile(new URL(name, FOLDER)));
  count(content.length);
  return content;
}

/**
 * Emscripten's loader is CommonJS, in a package of modules.
 * @param {string} address
 */
function importScripts(address) {
  const script = new URL(address);
  const run = new Function("require", "__dirname", `${readFileSync(script, "utf-8")}\nreturn ModuleFactory;`);
  Object.assign(globalThis, { ModuleFactory: run(createRequire(script), fileURLToPath(new URL(".", script))) });
}

async function startLiteRt() {
  Object.assign(globalThis, { self: globalThis, importScripts, Module: { printErr() {} } });
  console.warn = () => {}; // It warns that there is no WebGPU.
  await loadLiteRt(new URL("litert/core/wasm/", FOLDER).href);
}

parentPort.on("message", (request) => {
  answer(request, (message) => parentPort.postMessage({ id: request.id, ...message }), { bytesOf, startLiteRt });
});
