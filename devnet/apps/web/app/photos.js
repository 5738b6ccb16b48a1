// @ts-check
// The Photo view: take in pictures, and read them one after another into the editor.
import { Editor } from "./editor/editor.js";
import { canvasOf, release } from "./editor/line_pictures.js";
import { label } from "./labels.js";
import { blobOf, byId, failure, problem, say } from "./page.js";
import { copyOf, PhotoHost } from "./photo_host.js";

/**
 * @import { Sheet } from "./editor/book.js"
 * @import { Page } from "./editor/types.js"
 */
const MOST_PIXELS = 26_000_000; // A larger photo is halved until it has fewer, as on Android.

/**
 * As the EXIF tag turns it. The browser needs only the file's header for this.
 * @param {Blob} file
 */
async function sizeOf(file) {
  const image = new Image();
  try {
    await new Promise((onload, onerror) => Object.assign(image, { onload, onerror, src: URL.createObjectURL(file) }));
    return { width: image.naturalWidth, height: image.naturalHeight };
  } finally {
    URL.revokeObjectURL(image.src);
  }
}

/** @param {string} name @param {Blob} picture */
async function smallEnough(name, picture) {
  const size = await sizeOf(picture);
  const pixels = size.width * size.height;
  if (pixels <= MOST_PIXELS) return { picture, size };
  problem(label("shrunk", name, Math.round(pixels / 1e6)));
  const halvings = Math.ceil(Math.log2(pixels / MOST_PIXELS) / 2);
  const canvas = await canvasOf(picture, Math.max(size.width, size.height) / 2 ** halvings);
  const smaller = { picture: await blobOf(canvas, "image/jpeg"), size: { width: canvas.width, height: canvas.height } };
  release([canvas]);
  return smaller;
}

export class PhotoView {
  /** @type {{ sheet: Sheet; controller: AbortController } | null} The reading that is going on. */
  job = null;
  isPaused = true;

  /** @param {import("./main.js").App} app */
  constructor(app) {
    this.app = app;
    this.host = new PhotoHost(app);
    this.editor = new Editor(byId("editor"), this.host, app);
    this.book = this.editor.book;
    this.editor.onRefresh = () => this.#followTheEditor();
    this.#offer(byId("take"), byId("camera"));
    this.#offer(byId("choose"), byId("files"));
    byId("stop").onclick = () => this.pause();
  }

  /** @param {HTMLButtonElement} opener @param {HTMLInputElement} picker */
  #offer(opener, picker) {
    opener.onclick = () => picker.click();
    picker.onchange = () => this.add([...(picker.files ?? [])]).finally(() => (picker.value = ""));
  }

  async restore() {
    await this.editor.start();
    // If this picture is what ended the page last time, reading it unasked would end the page again.
    if (this.#nextUnread()) this.pause();
  }

  enter() {
    say(this.job ? label("reading", this.job.sheet.name) : label("ready"));
  }

  #nextUnread() {
    return this.book.sheets.find((sheet) => sheet.isUnread && !sheet.removed);
  }

  #followTheEditor() {
    byId("welcome").hidden = this.book.sheets.some((sheet) => !sheet.removed);
    if (this.job?.sheet.removed) this.job.controller.abort();
    if (this.job || this.isPaused || !this.#nextUnread()) return;
    this.#readAll();
  }

  /** @param {File[]} files */
  async add(files) {
    // On Android a picked file goes stale, so all are copied before any is looked at.
    const copies = files.map((file) => copyOf(file).catch(() => new Blob()));
    let isFirst = true;
    for (const [place, { name }] of files.entries()) {
      const taken = await smallEnough(name, await copies[place]).catch(() => void problem(label("cannotOpen", name)));
      if (!taken) continue;
      const id = await this.host.add(name, taken.picture, taken.size);
      if (isFirst) this.isPaused = false;
      await this.book.list();
      if (isFirst) await this.editor.show(this.book.sheets.find((sheet) => sheet.id === id));
      isFirst = false;
    }
  }

  pause() {
    this.isPaused = true;
    this.job?.controller.abort();
    say(label("stopped"));
    problem(label("notRead"), () => this.resume(), "goOn");
  }

  resume() {
    this.isPaused = false;
    this.#followTheEditor();
  }

  async #readAll() {
    byId("stop").hidden = false;
    for (let sheet = this.#nextUnread(); sheet && !this.isPaused; sheet = this.#nextUnread()) {
      this.job = { sheet, controller: new AbortController() };
      try {
        await this.#read(sheet, this.job.controller.signal);
      } catch (error) {
        this.#failed(sheet, /** @type {Error} */ (error));
      }
    }
    this.job = null;
    this.isPaused ||= !this.book.sheets.some((sheet) => sheet.isUnread);
    byId("stop").hidden = true;
    byId("progress").hidden = true;
  }

  /** @param {Sheet} sheet @param {Error} error */
  #failed(sheet, error) {
    if (error.name === "PictureError" && sheet.page && !sheet.page.lines.length) {
      problem(label("cannotOpen", sheet.name));
      this.book.change(sheet, { ...sheet.page, removed: true });
    } else if (error.name !== "AbortError") {
      this.isPaused = true;
      failure(error, () => this.resume());
    }
  }

  /**
   * Lines are added as they come. After a stop, those that are there stay as they are, with their corrections.
   * @param {Sheet} sheet
   * @param {AbortSignal} signal
   */
  async #read(sheet, signal) {
    const stored = await this.book.open(sheet);
    const reader = await this.app.reader();
    say(label("reading", sheet.name));
    byId("progress").removeAttribute("value");
    byId("progress").hidden = false;
    /** @type {Page} */
    let soFar = { ...stored, lines: [] };
    const known = stored.linesSoFar ?? Infinity;
    const page = await reader.read(await this.host.picture(sheet.id), {
      signal,
      language: this.app.language(),
      onProgress: ({ done, total, line }) => {
        Object.assign(byId("progress"), { max: total, value: done });
        if (!line) return;
        const longer = { ...soFar, lines: [...soFar.lines, line], linesSoFar: soFar.lines.length + 1 };
        if (longer.lines.length > known) this.book.apply(sheet, soFar, longer);
        soFar = longer;
      },
    });
    this.book.apply(sheet, soFar, { ...soFar, ...page, linesSoFar: undefined });
    await this.book.save();
    say(label("read", sheet.name));
  }
}
