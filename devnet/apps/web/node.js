// @ts-check
// The library's door in Node. `devnet.d.ts` describes it. The work is done in `engine/node_worker.js`.
import { pathToFileURL } from "node:url";
import { Worker } from "node:worker_threads";

import { asPixels, Caller } from "./engine/caller.js";
import { loadError, pictureError } from "./engine/errors.js";

export { asJson } from "./reading/to_json.js";

export class Reader extends Caller {
  /** @param {import("./devnet.js").LoadOptions} [options] */
  static async load({ folder = new URL(".", import.meta.url), ...options } = {}) {
    const address = folder instanceof URL ? folder : pathToFileURL(folder);
    const script = new URL("engine/node_worker.js", address.href.replace(/\/?$/, "/"));
    const reader = new Reader((onReply, onFailure) => {
      const worker = new Worker(script, { execArgv: [] }); // The program's own flags may not suit a worker.
      worker.on("message", onReply);
      worker.on("error", (error) => onFailure(loadError(script.href, error)));
      return {
        send: (request) => worker.postMessage(request),
        sendable,
        // An idle reader must not keep the program from ending.
        wait: (isWaiting) => (isWaiting ? worker.ref() : worker.unref()),
        close: () => worker.terminate(),
      };
    });
    return Caller.loaded(reader, options);
  }
}

/** @param {unknown} picture */
async function sendable(picture) {
  const pixels = asPixels(picture);
  if (!pixels) throw pictureError("Node cannot decode a file: give { width, height, data }, as sharp's raw() does");
  return pixels;
}
