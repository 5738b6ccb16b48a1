// @ts-check
// Keep the Photo view's pictures and pages in the browser's store, and read their lines here.
import { median } from "../reading/numbers.js";
import { cornersOf } from "../reading/results.js";
import { label } from "./labels.js";
import { listed, newVersion, saveUnlessStale } from "./store_host.js";

/**
 * @import { Line, Page } from "./editor/types.js"
 * @import { App } from "./main.js"
 */
const SAME_PLACE = 0.6; // Of a word's height, by which two findings of one line may differ.

/** @param {Blob} blob */
export const copyOf = async (blob) => new Blob([await blob.arrayBuffer()], { type: blob.type });

export class PhotoHost {
  keepsRemoved = false;
  /** @type {Map<string, string>} */
  #names = new Map();
  /** @type {Map<string, Blob>} They are gone from the store, and undo needs them. */
  #removedPictures = new Map();

  /** @param {App} app */
  constructor(app) {
    this.app = app;
    this.store = app.store;
    this.key = app.store.name;
  }

  /** @param {string} name @param {Blob} picture @param {{ width: number; height: number }} size */
  async add(name, picture, { width, height }) {
    const id = `${Date.now()} ${String(Math.round(1000 * performance.now())).padStart(15, "0")}`;
    const page = {
      number: 1,
      text: "",
      width,
      height,
      angle: 0,
      lines: [],
      blocks: [],
      tables: [],
      warnings: [],
      error: null,
      linesSoFar: 0,
    };
    this.store.askToPersist();
    await this.store.set(`picture ${id}`, picture);
    await this.store.set(`sheet ${id}`, { id, name, version: newVersion(), page });
    return id;
  }

  async list() {
    const sheets = (await this.store.all("sheet ")).map(listed);
    for (const { id, name } of sheets) this.#names.set(id, name);
    return { sheets, isWhole: true, faults: [] };
  }

  /** @param {string} id */
  async load(id) {
    const stored = await this.store.get(`sheet ${id}`);
    if (!stored) throw new Error(label("gone"));
    return stored;
  }

  /** @param {string} id @param {string} version @param {Page} page */
  async save(id, version, page) {
    const picture = page.removed ? await this.picture(id).then(copyOf, () => null) : null;
    const answer = await saveUnlessStale(this.store, { id, name: this.#names.get(id) ?? id, version, page }, false);
    if (answer.page) return answer;
    if (picture) {
      this.#removedPictures.set(id, picture);
      await this.store.set(`picture ${id}`, undefined);
    } else if (this.#removedPictures.has(id)) {
      await this.store.set(`picture ${id}`, this.#removedPictures.get(id));
      this.#removedPictures.delete(id);
    }
    return answer;
  }

  /** @param {string} id @returns {Promise<Blob>} */
  async picture(id) {
    const picture = this.#removedPictures.get(id) ?? (await this.store.get(`picture ${id}`));
    if (!picture) throw new Error(label("gone"));
    return picture;
  }

  /**
   * A whole page is read better than its lines' outlines are. So where that gives the same line, it counts.
   * @param {string} id
   * @param {Line[]} lines
   * @param {string} language
   * @param {boolean} isDrawn
   */
  async readLines(id, lines, language, isDrawn) {
    const reader = await this.app.reader();
    const picture = await this.picture(id);
    const fresh = isDrawn ? [] : (await reader.read(picture, { language })).lines;
    const foundAgain = lines.map((line) => fresh.find((other) => isTheSame(line, other)));
    const marked = lines.filter((_, place) => !foundAgain[place]);
    const inOutlines = marked.length ? (await reader.read(picture, { language, lines: marked })).lines : [];
    return lines.map((line, place) => {
      const { text, words } = foundAgain[place] ?? inOutlines[marked.indexOf(line)];
      return { ...line, text, words };
    });
  }
}

/** @param {Line} line @param {Line} found */
function isTheSame(line, found) {
  const slack = SAME_PLACE * median(found.words.map(({ box }) => Math.min(box[2], box[3])));
  const others = cornersOf(found.box);
  return cornersOf(line.box).every(([x, y], place) => Math.hypot(x - others[place][0], y - others[place][1]) < slack);
}
