// @ts-check
// The Photo view: take in pictures, read them one after another, and keep them with their corrections.
import { unedited } from "./corrections.js";
import { Editor } from "./editor.js";
import { label } from "./labels.js";
import { canvasOf, release } from "./line_pictures.js";
import { blobOf, byId, failure, problem, say } from "./page.js";

/** @typedef {import("./corrections.js").Sheet} Sheet */
const [MOST_PIXELS, SHRUNK_SIDE] = [26_000_000, 4000];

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

/** @param {File} file @returns {Promise<Sheet>} */
async function sheetOf(file) {
  let { width, height } = await sizeOf(file);
  /** @type {Blob} */
  let picture = file;
  if (width * height > MOST_PIXELS) {
    problem(label("shrunk", file.name, Math.round((width * height) / 1e6)));
    const smaller = await canvasOf(file, SHRUNK_SIDE);
    [picture, { width, height }] = [await blobOf(smaller, "image/jpeg"), smaller];
    release([smaller]);
  }
  const page = { number: 1, text: "", width, height, angle: 0, lines: [], blocks: [], warnings: [], error: null };
  const id = `${Date.now()} ${String(Math.round(1000 * performance.now())).padStart(15, "0")}`;
  return { id, name: file.name, picture, page, edits: [], isRead: false };
}

export class PhotoView {
  /**
   * Of the reading that is going on.
   * @type {{sheet: Sheet, controller: AbortController} | null}
   */
  job = null;
  isPaused = false;

  /** @param {import("./main.js").App} app */
  constructor(app) {
    this.app = app;
    this.editor = new Editor(byId("editor"), {
      ...app,
      keep: (sheet) => this.keep(sheet),
      forget: (sheet) => this.forget(sheet),
      admit: (sheet) => this.admit(sheet),
    });
    for (const [opener, picker] of [
      ["take", "camera"],
      ["choose", "files"],
    ].map((ids) => ids.map(byId))) {
      opener.onclick = () => picker.click();
      picker.onchange = () => this.add([...picker.files]).finally(() => (picker.value = ""));
    }
    byId("stop").onclick = () => this.pause();
  }

  async restore() {
    for (const sheet of await this.app.store.all("sheet ")) {
      this.editor.sheets.push({ ...sheet, picture: (await this.app.store.get(`picture ${sheet.id}`)) ?? new Blob() });
    }
    const latest = this.editor.sheets.at(-1);
    if (latest) await this.editor.show(latest);
    // If this picture is what ended the page last time, reading it unasked would end the page again.
    if (this.editor.sheets.some((sheet) => !sheet.isRead)) this.pause();
    byId("welcome").hidden = Boolean(latest);
  }

  enter() {
    say(this.job ? label("reading", this.job.sheet.name) : label("ready"));
  }

  /**
   * The picture is kept apart, so that a keystroke does not write it again.
   * @param {Sheet} sheet
   */
  keep(sheet) {
    if (this.editor.sheets.includes(sheet)) this.app.store.set(`sheet ${sheet.id}`, { ...sheet, picture: null });
  }

  /**
   * For a new sheet, or one that undo has brought back.
   * @param {Sheet} sheet
   */
  async admit(sheet) {
    byId("welcome").hidden = true;
    this.readAll();
    await this.app.store.set(`picture ${sheet.id}`, sheet.picture);
    this.keep(sheet);
  }

  /** @param {Sheet} sheet */
  async forget(sheet) {
    byId("welcome").hidden = this.editor.sheets.length > 0;
    if (this.job?.sheet === sheet) this.job.controller.abort();
    // A stored file goes with its record, and undo needs it.
    sheet.picture = new Blob([await sheet.picture.arrayBuffer()], { type: sheet.picture.type });
    if (this.editor.sheets.includes(sheet)) return;
    for (const kind of ["sheet", "picture"]) await this.app.store.set(`${kind} ${sheet.id}`, undefined);
  }

  /** @param {File[]} files */
  async add(files) {
    let isFirst = true;
    this.isPaused = false;
    for (const file of files) {
      const sheet = await sheetOf(file).catch(() => void problem(label("cannotOpen", file.name)));
      if (!sheet) continue;
      this.editor.sheets.push(sheet);
      if (isFirst) await this.editor.show(sheet);
      isFirst = false;
      this.editor.refresh();
      await this.admit(sheet);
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
    return this.readAll();
  }

  async readAll() {
    for (let sheet; !this.job && !this.isPaused && (sheet = this.editor.sheets.find((each) => !each.isRead));) {
      this.job = { sheet, controller: new AbortController() };
      byId("stop").hidden = false;
      try {
        await this.read(sheet, this.job.controller.signal);
      } catch (error) {
        await this.failed(sheet, /** @type {Error} */ (error));
      }
      this.job = null;
      byId("stop").hidden = byId("progress").hidden = true;
    }
  }

  /** @param {Sheet} sheet @param {Error} error */
  async failed(sheet, error) {
    if (error.name === "PictureError") {
      problem(label("cannotOpen", sheet.name));
      await this.editor.remove(sheet, false);
    } else if (error.name !== "AbortError") {
      this.isPaused = true;
      failure(error, () => this.resume());
    }
  }

  /**
   * After a stop, the lines that are there stay as they are, with their corrections.
   * @param {Sheet} sheet
   * @param {AbortSignal} signal
   */
  async read(sheet, signal) {
    const reader = await this.app.reader();
    say(label("reading", sheet.name));
    byId("progress").removeAttribute("value");
    byId("progress").hidden = false;
    let count = 0;
    const page = await reader.read(sheet.picture, {
      signal,
      language: this.app.language(),
      onProgress: ({ done, total, line }) => {
        Object.assign(byId("progress"), { max: total, value: done });
        if (!line || (count += 1) <= sheet.edits.length) return;
        sheet.page.lines.push(line);
        sheet.edits.push(unedited(line));
        if (sheet === this.editor.shown) this.editor.refresh();
      },
    });
    Object.assign(sheet, { page: { ...page, lines: sheet.page.lines }, isRead: true });
    this.keep(sheet);
    this.editor.refresh();
    say(label("read", sheet.name));
  }
}
