// @ts-check
// How a browser's worker gets the export's files, and starts LiteRT.js.
import { loadLiteRt } from "../litert/core/dist/index.js";
import { discard } from "../reading/pixels.js";

const FOLDER = new URL("..", import.meta.url);

/** @param {string} name @param {(bytes: number) => void} count */
export async function bytesOf(name, count) {
  const response = await fetch(new URL(name, FOLDER), { cache: "no-cache" });
  if (!response.ok || !response.body) throw new Error(`the server answered ${response.status}`);
  const stream = response.body.getReader();
  const parts = [];
  let size = 0;
  for (let part = await stream.read(); !part.done; part = await stream.read()) {
    parts.push(part.value);
    size += part.value.length;
    count(part.value.length);
  }
  const content = new Uint8Array(size);
  let filled = 0;
  for (const part of parts) {
    content.set(part, filled);
    filled += part.length;
    discard(part);
  }
  return content;
}

/** @param {Uint8Array<ArrayBuffer>} wasm */
export async function startLiteRt(wasm) {
  Object.assign(self, { Module: { wasmBinary: wasm, printErr() {} } });
  await loadLiteRt(new URL("litert/core/wasm/", FOLDER).href);
  discard(wasm);
}
