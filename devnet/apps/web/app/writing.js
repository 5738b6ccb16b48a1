// @ts-check
// The Write view: write a word, choose among suggestions, and go on. Recognition never replaces what a person typed.
import { boundsOf, scaled, widthAt } from "../pictures.js";
import { Surface } from "../surface.js";
import { label } from "./labels.js";
import { byId, failure, make, problem, say } from "./page.js";
import { romanised, takeAway } from "./take_away.js";
import { difference, WrittenText } from "./written_text.js";

/**
 * @typedef {{ picture: HTMLCanvasElement; text: string }} Pair
 * @typedef {{ word: string; isTyped: boolean; insertion?: import("./written_text.js").Insertion }} Cleared
 */
const HEIGHT = 96;
const WIDEST = 2048;
const CANDIDATES = 5;
const CONTEXT = 80; // Letters.

/**
 * One or two upright strokes have no letter beside them to give their size, so the model cannot place them.
 * @param {number[][][]} strokes
 */
function dandaOf(strokes) {
  const areUpright = strokes.map((stroke) => boundsOf([stroke])).every(([, , width, height]) => height > 4 * width);
  return areUpright ? ["।", "॥"].slice(strokes.length - 1, strokes.length) : [];
}

export class WritingView {
  isTyped = false;
  asking = new AbortController();
  /** @type {Promise<void>} Until the guess is that of the drawing as it now is. */
  guessing = Promise.resolve();
  /** @type {Map<number, Cleared>} What else undo brings back, when it passes this depth of the drawing's history. */
  cleared = new Map();
  /** @type {{ state: object; word: string } | null} A word that undo has brought back with its drawing. */
  held = null;
  /** @type {Pair | null} The word that was added last, until it is saved. */
  added = null;
  /** As the store has it. */
  kept = { text: "", drawing: "" };
  keeping = Promise.resolve();
  isRestored = false;

  /** @param {import("./main.js").App} app */
  constructor(app) {
    this.app = app;
    /** @type {HTMLInputElement} */
    this.word = byId("text");
    this.text = new WrittenText(byId("written"));
    /** @type {any} */
    this.surface = new Surface(byId("word-pad"), () => this.ask());
    this.channel = new BroadcastChannel(`${app.store.name} writing`);
    const actions = takeAway(() => this.text.with(this.isTyped ? this.word.value.trim() : "").trim(), app);
    this.refreshActions = actions.refresh;
    this.word.oninput = () => this.setWord(this.word.value, this.word.value !== "");
    this.word.onkeydown = (event) => (event.key === "Enter" && !event.isComposing ? this.addTheWord() : undefined);
    this.text.box.oninput = () => {
      this.text.followTyping();
      this.keep();
    };
    this.channel.onmessage = () => this.keep();
    addEventListener("focus", () => this.keep());
    byId("add").onclick = () => this.addTheWord();
    byId("undo-word").onclick = () => this.undo();
    byId("clear-word").onclick = () => this.startAfresh({ word: this.word.value, isTyped: this.isTyped });
    byId("save").hidden = !app.collect;
    byId("save").onclick = () => this.saveTheWord();
    byId("written-actions").append(actions.element);
  }

  async restore() {
    const { strokes = [], typed = "", text = "" } = (await this.app.store.get("writing")) ?? {};
    this.kept = { text, drawing: JSON.stringify([strokes, typed]) };
    this.text.set(text);
    this.setWord(typed, typed !== "");
    this.surface.reset(true);
    if (strokes.length) this.surface.show({ strokes, photo: null, box: null });
    this.isRestored = true;
  }

  enter() {
    say(label(this.surface.isEmpty ? "writeWord" : "chooseWord"));
  }

  keep() {
    this.refreshActions();
    if (this.isRestored) this.keeping = this.keeping.then(() => this.#exchange());
  }

  /** Stores what has changed here, and takes in what another tab has written. */
  async #exchange() {
    const mine = this.text.box.value;
    const drawn = { strokes: this.surface.state.strokes, typed: this.isTyped ? this.word.value : "" };
    const drawing = JSON.stringify([drawn.strokes, drawn.typed]);
    const { kept } = this;
    let text = mine;
    await this.app.store.update("writing", (stored = {}) => {
      text = together(kept.text, mine, stored.text ?? "");
      return { ...stored, ...(drawing === kept.drawing ? {} : drawn), text };
    });
    this.kept = { text, drawing };
    if (text !== mine) this.text.set(together(mine, this.text.box.value, text));
    if (mine === kept.text) return;
    this.app.store.askToPersist();
    this.channel.postMessage(null);
  }

  /** @param {string} value @param {boolean} isTyped */
  setWord(value, isTyped) {
    if (this.word.value !== value) this.word.value = value;
    this.isTyped = isTyped;
    const { isEmpty } = this.surface;
    byId("latin").textContent = romanised(value, this.app.latin);
    byId("add").disabled = !value.trim() && isEmpty;
    byId("save").disabled = isEmpty && !this.added;
    byId("clear-word").disabled = !value && isEmpty;
    byId("undo-word").disabled = !this.surface.earlier.length;
    this.keep();
  }

  picture() {
    const drawn = this.surface.picture();
    return scaled(drawn, widthAt(drawn, HEIGHT, WIDEST), HEIGHT);
  }

  ask() {
    this.asking.abort();
    this.asking = new AbortController();
    this.guessing = this.#suggest(this.asking.signal).catch((error) => {
      if (error.name !== "AbortError") failure(error, () => this.ask());
    });
  }

  /** @param {AbortSignal} signal */
  async #suggest(signal) {
    // The last guess is not of this drawing.
    this.#offer([]);
    if (this.surface.isEmpty) return;
    const picture = this.picture();
    const danda = dandaOf(this.surface.state.strokes);
    const reader = await this.app.reader();
    const options = { signal, language: this.app.language() };
    const before = this.text.beforeTheCaret.slice(-CONTEXT);
    const words = await reader.suggest(picture, { ...options, before, top: CANDIDATES, character: false });
    // Someone may have written several words.
    const { text } = await reader.read(picture, options);
    const several = /\s/.test(text) && !text.includes("\ufffd") ? [text.replace(/\s+/g, " ")] : [];
    this.#offer([...new Set([...danda, ...several, ...words.map((word) => word.text)])].slice(0, CANDIDATES));
  }

  /** @param {string[]} texts */
  #offer(texts) {
    const buttons = texts.map((text) => Object.assign(make("button", {}, text), { onclick: () => this.add(text) }));
    byId("suggestions").replaceChildren(...buttons);
    const guess = this.held?.state === this.surface.state ? this.held?.word : texts[0];
    this.setWord(this.isTyped ? this.word.value : (guess ?? ""), this.isTyped);
    if (!byId("lines-view").hidden) say(label(texts.length ? "chooseWord" : "writeWord"));
  }

  /** What was typed, or else the guess for all the strokes so far. */
  async #newestWord() {
    for (let awaited; !this.isTyped && awaited !== this.guessing;) {
      awaited = this.guessing;
      await awaited;
    }
    return this.word.value.trim();
  }

  async addTheWord() {
    this.add(await this.#newestWord());
  }

  /** @param {string} word */
  add(word) {
    if (!word) return;
    this.added = this.surface.isEmpty ? null : { picture: this.picture(), text: word };
    const isTyped = this.isTyped && word === this.word.value.trim();
    this.startAfresh({ word, isTyped, insertion: this.text.insert(word) });
    if (this.app.collect && this.added) say(label("canSave", word));
  }

  /**
   * Clear the drawing and the word, in a way that undo brings both back.
   * @param {Cleared} cleared
   */
  startAfresh(cleared) {
    this.cleared.set(this.surface.earlier.length + 1, cleared);
    this.isTyped = false;
    this.surface.clear();
  }

  undo() {
    const { earlier } = this.surface;
    const cleared = this.cleared.get(earlier.length);
    this.cleared.delete(earlier.length);
    this.added = null;
    if (cleared?.insertion && !cleared.insertion.isIntact) {
      // The word has been typed over since. Its drawing would only repeat it.
      this.cleared.clear();
      this.surface.reset(true);
      return;
    }
    if (cleared) {
      if (cleared.insertion) this.text.takeOut(cleared.insertion);
      this.held = { state: earlier.at(-1), word: cleared.word };
      const words = [cleared.word, this.isTyped ? this.word.value : ""];
      this.setWord(words.join(" ").trim(), cleared.isTyped || this.isTyped);
    }
    this.surface.undo();
  }

  /** The word that is being written, or else the one that was just chosen. */
  async saveTheWord() {
    if (!this.surface.isEmpty) this.add(await this.#newestWord());
    if (this.added && this.surface.isEmpty) await this.#save(this.added);
  }

  /**
   * A second try sends what the first did, whatever has been written since.
   * @param {Pair} pair
   */
  async #save(pair) {
    byId("save").disabled = true;
    try {
      await this.app.collect?.(pair.picture, pair.text);
      if (this.added === pair) this.added = null;
      say(label("saved"));
    } catch (error) {
      problem(label("notSaved", /** @type {Error} */ (error).message), () => this.#save(pair));
    }
    this.setWord(this.word.value, this.isTyped);
  }
}

/**
 * Of two changes to one text. If both have changed it, what was written here goes after theirs.
 * @param {string} base
 * @param {string} mine
 * @param {string} theirs
 */
function together(base, mine, theirs) {
  if (mine === base || mine === theirs) return theirs;
  if (theirs === base) return mine;
  const { start, newEnd } = difference(base, mine);
  return `${theirs} ${mine.slice(start, newEnd).trim()}`.trim();
}
