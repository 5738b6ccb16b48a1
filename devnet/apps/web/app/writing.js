// @ts-check
// The Write view: write a word, choose among suggestions, and go on. Recognition never replaces what a person typed.
import { scaled, widthAt } from "../pictures.js";
import { Surface } from "../surface.js";
import { label } from "./labels.js";
import { byId, failure, make, problem, say } from "./page.js";
import { romanised, takeAway } from "./take_away.js";

const [HEIGHT, WIDEST, CANDIDATES, CONTEXT] = [96, 2048, 5, 80];

export class WritingView {
  isTyped = false;
  asking = new AbortController();
  /**
   * What else to take back, when undo passes this depth of the drawing's history.
   * @type {Map<number, () => void>}
   */
  alsoUndo = new Map();

  /** @param {import("./main.js").App} app */
  constructor(app) {
    this.app = app;
    /** @type {HTMLInputElement} */ this.word = byId("text");
    /** @type {HTMLTextAreaElement} */ this.text = byId("written");
    /** @type {any} */ this.surface = new Surface(byId("word-pad"), () =>
      this.suggest().catch((error) => this.failed(error)),
    );
    this.word.oninput = () => this.setWord(this.word.value, this.word.value !== "");
    this.word.onkeydown = (event) =>
      event.key === "Enter" && !event.isComposing ? this.add(this.word.value) : undefined;
    this.text.oninput = () => this.keep();
    byId("add").onclick = () => this.add(this.word.value);
    byId("undo-word").onclick = () => this.undo();
    byId("clear-word").onclick = () => this.startAfresh("");
    Object.assign(byId("save"), { hidden: !app.collect, onclick: () => this.save() });
    byId("written-actions").append(takeAway(() => `${this.text.value} ${this.word.value}`.trim(), app));
  }

  async restore() {
    const { strokes = [], typed = "", text = "" } = (await this.app.store.get("writing")) ?? {};
    [this.text.value, this.word.value, this.isTyped] = [text, typed, typed !== ""];
    this.surface.reset(true);
    if (strokes.length) this.surface.show({ strokes, photo: null, box: null });
  }

  enter() {
    say(label(this.surface.isEmpty ? "writeWord" : "chooseWord"));
  }

  keep() {
    this.app.store.set("writing", {
      strokes: this.surface.state.strokes,
      typed: this.isTyped ? this.word.value : "",
      text: this.text.value,
    });
  }

  /** @param {string} value @param {boolean} isTyped */
  setWord(value, isTyped) {
    if (this.word.value !== value) this.word.value = value;
    this.isTyped = isTyped;
    byId("latin").textContent = romanised(value, this.app.latin);
    byId("add").disabled = !value.trim();
    byId("save").disabled = !value.trim() || this.surface.isEmpty;
    byId("clear-word").disabled = !value && this.surface.isEmpty;
    byId("undo-word").disabled = !this.surface.earlier.length;
    this.keep();
  }

  picture() {
    const drawn = this.surface.picture();
    return scaled(drawn, widthAt(drawn, HEIGHT, WIDEST), HEIGHT);
  }

  async suggest() {
    this.asking.abort();
    const { signal } = (this.asking = new AbortController());
    this.setWord(this.isTyped || !this.surface.isEmpty ? this.word.value : "", this.isTyped);
    if (this.surface.isEmpty) return this.offer([]);
    const [picture, reader, options] = [
      this.picture(),
      await this.app.reader(),
      { signal, language: this.app.language() },
    ];
    const before = this.text.value.slice(-CONTEXT);
    const texts = (await reader.suggest(picture, { ...options, before, top: CANDIDATES, character: false })).map(
      (each) => each.text,
    );
    this.offer(texts);
    // Someone may have written several words.
    const { text } = await reader.read(picture, options);
    if (/\s/.test(text) && !text.includes("\ufffd"))
      this.offer([text.replace(/\s+/g, " "), ...texts].slice(0, CANDIDATES));
  }

  /** @param {Error} error */
  failed(error) {
    if (error.name !== "AbortError") failure(error, () => this.surface.onChange());
  }

  /** @param {string[]} texts */
  offer(texts) {
    byId("suggestions").replaceChildren(
      ...texts.map((text) => Object.assign(make("button", {}, text), { onclick: () => this.add(text) })),
    );
    if (!this.isTyped) this.setWord(texts[0] ?? "", false);
    if (!byId("lines-view").hidden) say(label(texts.length ? "chooseWord" : "writeWord"));
  }

  /** @param {string} word */
  add(word) {
    if (word.trim())
      this.startAfresh(`${/\S$/.test(this.text.value) && !/^[।॥,.?!]/.test(word) ? " " : ""}${word.trim()}`);
  }

  /**
   * Clear the drawing and the word, in a way that undo brings both back.
   * @param {string} added To the text.
   */
  startAfresh(added) {
    const [word, isTyped] = [this.word.value, this.isTyped];
    this.text.value += added;
    this.text.scrollTop = this.text.scrollHeight;
    this.alsoUndo.set(this.surface.earlier.length + 1, () => {
      if (added && this.text.value.endsWith(added)) this.text.value = this.text.value.slice(0, -added.length);
      if (!this.isTyped) this.setWord(word, isTyped);
    });
    this.isTyped = false;
    this.surface.clear();
  }

  undo() {
    this.alsoUndo.get(this.surface.earlier.length)?.();
    this.alsoUndo.delete(this.surface.earlier.length);
    this.surface.undo();
  }

  /** A second try sends what the first did, whatever has been written since. */
  async save(picture = this.picture(), text = this.word.value, state = this.surface.state) {
    byId("save").disabled = true;
    try {
      await this.app.collect?.(picture, text);
      if (this.surface.state === state && this.word.value === text) this.add(text);
      say(label("saved"));
    } catch (error) {
      problem(label("notSaved", /** @type {Error} */ (error).message), () => this.save(picture, text, state));
    }
    this.setWord(this.word.value, this.isTyped);
  }
}
