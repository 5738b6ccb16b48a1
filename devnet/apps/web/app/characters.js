// @ts-check
// The Character view: draw one character, or drag a box around one in a photo.
import { flattened } from "../pictures.js";
import { Surface } from "../surface.js";
import { label } from "./labels.js";
import { canvasOf } from "./editor/line_pictures.js";
import { blobOf, byId, failure, make, say } from "./page.js";

const CANDIDATES = 4;

export class CharacterView {
  asking = new AbortController();
  remark = "";

  /** @param {import("./main.js").App} app */
  constructor(app) {
    this.app = app;
    /** @type {any} */ this.surface = new Surface(byId("character-pad"), () =>
      this.read().catch((error) => this.failed(error)),
    );
    const picker = byId("character-file");
    byId("undo").onclick = () => this.surface.undo();
    byId("clear").onclick = () => this.surface.clear();
    byId("photo").onclick = () => picker.click();
    picker.onchange = () => picker.files[0] && this.usePhoto(picker.files[0]).finally(() => (picker.value = ""));
  }

  async restore() {
    const { strokes = [], photo = null, box = null } = (await this.app.store.get("character")) ?? {};
    this.surface.reset(false);
    if (strokes.length || photo) this.surface.show({ strokes, photo: photo && (await canvasOf(photo)), box });
  }

  enter() {
    if (!byId("characters-view").hidden) say(this.remark || label("drawCharacter"));
  }

  /** @param {File} file */
  async usePhoto(file) {
    const image = Object.assign(new Image(), { src: URL.createObjectURL(file) });
    try {
      await image.decode();
      this.surface.usePhoto(flattened(image));
    } catch {
      this.surface.clear(); // The last answer must not pass for this photo's.
      say(label("cannotOpen", file.name));
    } finally {
      URL.revokeObjectURL(image.src);
    }
  }

  async keep() {
    const { state } = this.surface;
    const photo = state.photo && (await blobOf(state.photo, "image/jpeg"));
    if (state === this.surface.state) await this.app.store.set("character", { ...state, photo });
  }

  async read() {
    this.asking.abort();
    this.asking = new AbortController();
    const { signal } = this.asking;
    const { surface } = this;
    const { characters, unsureBelow } = this.app.manifest;
    byId("undo").disabled = !surface.earlier.length;
    byId("clear").disabled = surface.isEmpty;
    this.keep();
    if (surface.isEmpty) return this.show([], "");
    const picture = surface.picture();
    const reader = await this.app.reader();
    const started = performance.now();
    const ranked = await reader.suggest(picture, { signal, top: CANDIDATES, character: true });
    const items = ranked.map(({ text, confidence }) => {
      const { iast, name } = characters.labels.find((entry) => entry.text === text) ?? {};
      const notes = [[...new Set([iast, name])].join(" · "), `${(100 * confidence).toFixed(0)}%`];
      return make("li", {}, make("b", { lang: "hi" }, text), ...notes.map((note) => make("small", {}, note)));
    });
    const remarks = [
      !ranked.length && label("noInk"),
      ranked[0]?.confidence < unsureBelow && label("unsure"),
      label("took", Math.ceil(performance.now() - started)),
      surface.state.photo && !surface.state.box && label("dragBox"),
    ];
    this.show(items, remarks.filter(Boolean).join(" "));
  }

  /** @param {HTMLElement[]} items @param {string} remark */
  show(items, remark) {
    byId("candidates").replaceChildren(...items);
    this.remark = remark;
    this.enter();
  }

  /** @param {Error} error */
  failed(error) {
    if (error.name !== "AbortError") failure(error, () => this.surface.onChange());
  }
}
