// @ts-check
// The user's work, kept in the browser, so that a reload or a discarded tab loses nothing.
import { label } from "./labels.js";
import { problem } from "./page.js";

const STORE_FORMAT = 2; // IndexedDB's version number.

/**
 * Version 1 kept a person's edits beside the page. Its editor ticked lines by itself, so no tick is taken over.
 * @param {any} sheet
 */
function fromVersion1({ id, name, page, edits, isRead }) {
  const lines = page.lines.map((/** @type {any} */ line, /** @type {number} */ place) => {
    const { text = line.text, checked = false, settled = [] } = edits[place] ?? {};
    return { ...line, text, edited: checked || settled.length > 0 || text !== line.text };
  });
  return {
    id,
    name,
    version: "0",
    page: { ...page, lines, tables: [], linesSoFar: isRead ? undefined : lines.length },
  };
}

/** @param {IDBOpenDBRequest} opening @param {number} oldVersion */
function upgrade(opening, oldVersion) {
  if (!oldVersion) {
    opening.result.createObjectStore("work");
    return;
  }
  const walk = /** @type {IDBTransaction} */ (opening.transaction)
    .objectStore("work")
    .openCursor(startingWith("sheet "));
  walk.onsuccess = () => {
    walk.result?.update(fromVersion1(walk.result.value));
    walk.result?.continue();
  };
}

/** @param {string} start */
const startingWith = (start) => IDBKeyRange.bound(start, `${start}\uffff`);

export class Store {
  /** @type {Promise<IDBDatabase> | null} */
  #database = null;
  /** @type {Map<string, any>} What a full or blocked store did not take. It lasts until the page closes. */
  #inMemory = new Map();
  #hasAskedToPersist = false;

  /** @param {string} name */
  constructor(name) {
    this.name = name;
  }

  /** @returns {Promise<IDBDatabase>} */
  #open() {
    return new Promise((resolve, reject) => {
      const opening = indexedDB.open(this.name, STORE_FORMAT);
      opening.onupgradeneeded = (event) => upgrade(opening, event.oldVersion);
      opening.onblocked = () => problem(label("closeOldTabs"));
      opening.onerror = () => reject(opening.error);
      opening.onsuccess = () => {
        opening.result.onversionchange = () => opening.result.close();
        resolve(opening.result);
      };
    });
  }

  /** @param {IDBTransactionMode} mode @param {(work: IDBObjectStore) => IDBRequest} ask */
  async #transact(mode, ask) {
    this.#database ??= this.#open();
    const transaction = (await this.#database).transaction("work", mode);
    const request = ask(transaction.objectStore("work"));
    await new Promise((resolve, reject) => Object.assign(transaction, { oncomplete: resolve, onabort: reject }));
    return request.result;
  }

  /**
   * iOS closes the connection in the background, so a failure gets one more try, with a new one.
   * @param {IDBTransactionMode} mode
   * @param {(work: IDBObjectStore) => IDBRequest} ask
   */
  async #attempt(mode, ask) {
    try {
      return await this.#transact(mode, ask);
    } catch {
      this.#database = null;
      return await this.#transact(mode, ask);
    }
  }

  /** @param {string} key */
  async get(key) {
    if (this.#inMemory.has(key)) return this.#inMemory.get(key);
    return this.#attempt("readonly", (work) => work.get(key)).catch(() => void problem(label("notKept")));
  }

  /**
   * The values of all keys that start so.
   * @param {string} start
   * @returns {Promise<any[]>}
   */
  async all(start) {
    const stored = await this.#attempt("readonly", (work) => work.getAllKeys(startingWith(start))).catch(() => []);
    const keys = new Set([...stored, ...[...this.#inMemory.keys()].filter((key) => key.startsWith(start))]);
    const values = await Promise.all([...keys].sort().map((key) => this.get(key)));
    return values.filter((value) => value !== undefined);
  }

  /**
   * No other tab can come between the reading and the writing. `undefined` removes the key.
   * @param {string} key
   * @param {(stored: any) => unknown} changed It may be called more than once.
   */
  async update(key, changed) {
    const current = (/** @type {unknown} */ stored) => (this.#inMemory.has(key) ? this.#inMemory.get(key) : stored);
    try {
      await this.#attempt("readwrite", (work) => {
        const reading = work.get(key);
        reading.onsuccess = () => {
          const value = changed(current(reading.result));
          return value === undefined ? work.delete(key) : work.put(value, key);
        };
        return reading;
      });
      this.#inMemory.delete(key);
    } catch {
      this.#inMemory.set(key, changed(await this.get(key)));
      problem(label("notKept"));
    }
  }

  /** @param {string} key @param {unknown} value */
  set(key, value) {
    return this.update(key, () => value);
  }

  /** Without this, a browser may clear the store when space is short. */
  askToPersist() {
    if (!this.#hasAskedToPersist) navigator.storage?.persist?.().catch(() => {});
    this.#hasAskedToPersist = true;
  }
}
