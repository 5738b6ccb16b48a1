// @ts-check
// The user's work, kept in the browser, so that a reload or a discarded tab loses nothing.
import { label } from "./labels.js";
import { problem } from "./page.js";

const STORE_FORMAT = 1; // IndexedDB's version number. A later format moves the records in `onupgradeneeded`.

export class Store {
  /** @param {string} name */
  constructor(name) {
    /** @type {Promise<IDBDatabase>} */
    this.database = new Promise((resolve, reject) => {
      const opening = indexedDB.open(name, STORE_FORMAT);
      opening.onupgradeneeded = () => opening.result.createObjectStore("work");
      opening.onsuccess = () => resolve(opening.result);
      opening.onerror = () => reject(opening.error);
    });
  }

  /**
   * A failure is reported, and the app goes on with what it has in memory.
   * @param {IDBTransactionMode} mode
   * @param {(work: IDBObjectStore) => IDBRequest} ask
   */
  async attempt(mode, ask) {
    try {
      const transaction = (await this.database).transaction("work", mode);
      const request = ask(transaction.objectStore("work"));
      await new Promise((resolve, reject) => Object.assign(transaction, { oncomplete: resolve, onabort: reject }));
      return request.result;
    } catch {
      problem(label("notKept"));
      return undefined;
    }
  }

  /** @param {string} key */
  get(key) {
    return this.attempt("readonly", (work) => work.get(key));
  }

  /**
   * The values of all keys that start so, in the keys' order.
   * @param {string} start
   * @returns {Promise<any[]>}
   */
  async all(start) {
    return (await this.attempt("readonly", (work) => work.getAll(IDBKeyRange.bound(start, `${start}\uffff`)))) ?? [];
  }

  /**
   * `undefined` removes the key.
   * @param {string} key
   * @param {unknown} value
   */
  set(key, value) {
    return this.attempt("readwrite", (work) => (value === undefined ? work.delete(key) : work.put(value, key)));
  }
}
