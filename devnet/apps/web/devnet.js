// @ts-check
// The library's door. `devnet.d.ts` describes it. The work is done in `worker.js`.
export { asJson } from "./reading/document.js";

/**
 * @typedef {import("./devnet.js").Picture} Picture
 * @typedef {import("./devnet.js").ReadOptions} ReadOptions
 * @typedef {Pick<ReadOptions, "onProgress" | "onTimes"> & { resolve: (result: any) => void; reject: (reason: unknown)
 *   => void; }} Pending
 */

export class Reader {
  #worker;
  /** @type {Map<number, Pending>} */
  #pending = new Map();
  #calls = 0;
  /**
   * Why it can take no more calls.
   * @type {Error | null}
   */
  #ended = null;

  /** @param {URL} script */
  constructor(script) {
    this.#worker = new Worker(script);
    this.#worker.onerror = (event) => this.#end(new Error(event.message || `${script} did not load`));
    this.#worker.onmessage = ({ data: { id, progress, times, result, error } }) => {
      const call = this.#pending.get(id);
      if (progress) call?.onProgress?.(progress);
      else if (times) call?.onTimes?.(times);
      else if (error) call?.reject(Object.assign(new Error(error.message), { name: error.name }));
      else call?.resolve(result);
    };
  }

  /** @param {import("./devnet.js").LoadOptions} [options] */
  static async load({ folder, ...options } = {}) {
    const base = folder ? new URL(String(folder).replace(/\/?$/, "/"), location.href) : import.meta.url;
    const reader = new Reader(new URL("worker.js", base));
    try {
      await reader.#call("load", null, options);
    } catch (error) {
      reader.close();
      throw error;
    }
    return reader;
  }

  /** @param {Picture} picture @param {ReadOptions} [options] @returns {Promise<import("./devnet.js").Page>} */
  read(picture, options = {}) {
    return this.#call("read", picture, options);
  }

  /**
   * @param {Picture} picture
   * @param {import("./devnet.js").Call} [options]
   * @returns {Promise<import("./devnet.js").FoundLine[]>}
   */
  findLines(picture, options = {}) {
    return this.#call("findLines", picture, options);
  }

  /**
   * @param {Picture} picture
   * @param {import("./devnet.js").SuggestOptions} [options]
   * @returns {Promise<import("./devnet.js").Alternative[]>}
   */
  suggest(picture, options = {}) {
    return this.#call("suggest", picture, options);
  }

  close() {
    this.#end(new Error("this reader has been closed"));
  }

  /** @param {Error} reason */
  #end(reason) {
    this.#ended ??= reason;
    this.#worker.terminate();
    for (const call of this.#pending.values()) call.reject(reason);
  }

  /** @param {string} method @param {Picture | null} given @param {ReadOptions} settings @returns {Promise<any>} */
  async #call(method, given, { signal, onProgress, onTimes, ...options }) {
    const picture = method === "load" ? null : await sendable(/** @type {Picture} */ (given));
    const id = (this.#calls += 1);
    const cancel = () => {
      this.#pending.get(id)?.reject(signal?.reason);
      this.#worker.postMessage({ id, method: "cancel" });
    };
    signal?.throwIfAborted();
    if (this.#ended) throw this.#ended;
    signal?.addEventListener("abort", cancel);
    try {
      return await new Promise((resolve, reject) => {
        this.#pending.set(id, { resolve, reject, onProgress, onTimes });
        this.#worker.postMessage({ id, method, picture, options }, picture instanceof ImageBitmap ? [picture] : []);
      });
    } finally {
      this.#pending.delete(id);
      signal?.removeEventListener("abort", cancel);
    }
  }
}

/**
 * A file stays encoded until its turn comes, so that a queue of photos takes no memory.
 * @param {Picture} picture
 */
async function sendable(picture) {
  if (picture instanceof Blob || picture instanceof ImageData) return picture;
  if ("HTMLImageElement" in globalThis && picture instanceof HTMLImageElement) await picture.decode();
  return createImageBitmap(picture);
}
