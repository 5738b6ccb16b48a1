// @ts-check
// The caller's side of each call to the worker, in a browser and in Node.
import { namedError, pictureError } from "./errors.js";

/**
 * @import { Alternative, Call, FoundLine, Page, Picture, ReadOptions, SuggestOptions } from "../devnet.js"
 * @import { Sent } from "./decoding.js"
 * @typedef {ReadOptions & { resolve: (result: any) => void; reject: (reason: unknown) => void }} Pending
 *
 * @typedef {object} Line To the worker.
 * @property {(request: { id: number; method: string; picture?: Sent; options?: object }) => void} send
 * @property {(picture: Picture) => Promise<Sent>} sendable
 * @property {(isWaiting: boolean) => void} [wait] Told whether any call waits for its answer.
 * @property {() => void} close
 */

/**
 * A copy of the fields of plain pixels, or null for another kind of picture.
 * @param {any} picture
 */
export function asPixels(picture) {
  if (!picture?.data) return null;
  const { width, height } = picture.info ?? picture;
  if (picture.data.BYTES_PER_ELEMENT !== 1) throw pictureError("the pixels' data must be bytes, such as a Uint8Array");
  return { width, height, data: picture.data };
}

export class Caller {
  #line;
  /** @type {Map<number, Pending>} */
  #pending = new Map();
  #calls = 0;
  /** @type {Error | null} Why it can take no more calls. */
  #ended = null;

  /** @param {(onReply: (reply: any) => void, onFailure: (reason: Error) => void) => Line} connect */
  constructor(connect) {
    this.#line = connect(
      (reply) => this.#receive(reply),
      (reason) => this.#end(reason),
    );
  }

  /** @template {Caller} T @param {T} reader @param {Call} options */
  static async loaded(reader, options) {
    try {
      await reader.#call("load", undefined, options);
    } catch (error) {
      reader.close();
      throw error;
    }
    return reader;
  }

  /** @param {Picture} picture @param {ReadOptions} [options] @returns {Promise<Page>} */
  async read(picture, options = {}) {
    return this.#call("read", await this.#line.sendable(picture), options);
  }

  /** @param {Picture} picture @param {Call} [options] @returns {Promise<FoundLine[]>} */
  async findLines(picture, options = {}) {
    return this.#call("findLines", await this.#line.sendable(picture), options);
  }

  /** @param {Picture} picture @param {SuggestOptions} [options] @returns {Promise<Alternative[]>} */
  async suggest(picture, options = {}) {
    return this.#call("suggest", await this.#line.sendable(picture), options);
  }

  close() {
    this.#end(new Error("this reader has been closed"));
  }

  /** @param {any} reply */
  #receive({ id, progress, times, result, error }) {
    const call = this.#pending.get(id);
    if (progress) call?.onProgress?.(progress);
    else if (times) call?.onTimes?.(times);
    else if (error) call?.reject(namedError(error.name, error.message));
    else call?.resolve(result);
  }

  /** @param {Error} reason */
  #end(reason) {
    this.#ended ??= reason;
    this.#line.close();
    for (const call of this.#pending.values()) call.reject(reason);
  }

  /** @param {string} method @param {Sent | undefined} picture @param {ReadOptions} settings @returns {Promise<any>} */
  async #call(method, picture, { signal, onProgress, onTimes, ...options }) {
    signal?.throwIfAborted();
    if (this.#ended) throw this.#ended;
    this.#calls += 1;
    const id = this.#calls;
    const cancel = () => {
      this.#pending.get(id)?.reject(signal?.reason);
      this.#line.send({ id, method: "cancel" });
    };
    signal?.addEventListener("abort", cancel);
    try {
      return await new Promise((resolve, reject) => {
        this.#pending.set(id, { resolve, reject, onProgress, onTimes });
        this.#line.wait?.(true);
        this.#line.send({ id, method, picture, options });
      });
    } finally {
      this.#pending.delete(id);
      this.#line.wait?.(this.#pending.size > 0);
      signal?.removeEventListener("abort", cancel);
    }
  }
}
