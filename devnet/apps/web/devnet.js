// @ts-check
// The library's door in a browser. `devnet.d.ts` describes it. The work is done in `worker.js`.
import { asPixels, Caller } from "./engine/caller.js";
import { loadError, pictureError } from "./engine/errors.js";

export { asJson } from "./reading/to_json.js";

export class Reader extends Caller {
  /** @param {import("./devnet.js").LoadOptions} [options] */
  static async load({ folder, ...options } = {}) {
    const base = folder ? new URL(String(folder).replace(/\/?$/, "/"), location.href) : import.meta.url;
    const script = new URL("worker.js", base);
    const worker = startedWorker(script);
    const reader = new Reader((onReply, onFailure) => {
      worker.onmessage = (event) => onReply(event.data);
      worker.onerror = (event) => onFailure(loadError(script.href, event.message || "it is missing"));
      return {
        send: (request) => worker.postMessage(request, request.picture instanceof ImageBitmap ? [request.picture] : []),
        sendable,
        close: () => worker.terminate(),
      };
    });
    return Caller.loaded(reader, options);
  }
}

/** @param {URL} script */
function startedWorker(script) {
  try {
    return new Worker(script);
  } catch (error) {
    throw loadError(script.href, error);
  }
}

/**
 * A file stays encoded until its turn comes, so that a queue of photos takes no memory.
 * @param {any} picture
 */
async function sendable(picture) {
  if (picture instanceof Blob) return picture;
  const pixels = asPixels(picture);
  if (pixels) return pixels;
  try {
    if ("HTMLImageElement" in globalThis && picture instanceof HTMLImageElement) await picture.decode();
    return await createImageBitmap(picture);
  } catch (error) {
    throw pictureError(`this is no picture that the browser can open: ${/** @type {Error} */ (error).message}`);
  }
}
