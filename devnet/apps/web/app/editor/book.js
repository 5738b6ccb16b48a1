// @ts-check
// The pages that are being corrected. Each change is saved at once, and put together with what others have saved.
import { sorted } from "../../reading/numbers.js";
import { merged } from "./merging.js";
import { closed, opened, summaryOf } from "./pages.js";
import { Unsaved } from "./unsaved.js";

/**
 * @import { Host, Listed, Page, Saved } from "./types.js"
 * @typedef {Listed & { page?: Page; base?: Page; version?: string; turn: Promise<unknown> }} Sheet
 *   `base` is the page as the host has it, in that version.
 *
 * @typedef {object} Listener
 * @property {() => void} changed
 * @property {(sheet: Sheet, texts: string[]) => void} refused
 * @property {(error: Error | null) => void} saved
 * @property {(message: string) => void} fault
 */
const SAVE_AFTER = 200; // Milliseconds.
const RETRY_AFTER = 2000;
const LIST_AGAIN_AFTER = 700;

export class Book {
  /** @type {Sheet[]} In the host's order. */
  #listed = [];
  /** @type {Sheet[]} In the person's order, with the removed ones. */
  sheets = [];
  isWhole = false;
  /** @type {Error | null} Why the last try to save failed. */
  failure = null;
  #timer = 0;
  #faults = new Set();

  /** @param {Host} host @param {Listener} listener */
  constructor(host, listener) {
    this.host = host;
    this.listener = listener;
    this.unsaved = new Unsaved(host.key);
    this.channel = new BroadcastChannel(host.key);
  }

  async start() {
    await this.list();
    await this.unsaved
      .recover(async ({ id, base, page }) => {
        const sheet =
          this.sheets.find((own) => own.id === id) ??
          this.#added({ id, name: id, result: id, number: 1, ...summaryOf(page) });
        await this.open(sheet);
        this.apply(sheet, base, page);
        this.keepUnsaved();
      })
      .catch((error) => this.listener.fault(error.message));
  }

  /** Takes in pages that are new, and what others have done to pages that are not open here. */
  async list() {
    const { sheets, isWhole, faults } = await this.host.list();
    const known = new Map(this.#listed.map((sheet) => [sheet.id, sheet]));
    this.#listed = sheets.map((listed) => {
      const sheet = known.get(listed.id) ?? { ...listed, turn: Promise.resolve() };
      known.delete(listed.id);
      return Object.assign(sheet, listed, sheet.page && hasUnsaved(sheet) && summaryOf(sheet.page));
    });
    // A page that is gone stays only for undo, or because it has changes.
    this.#listed.push(
      ...[...known.values()].filter((sheet) => sheet.removed || hasUnsaved(sheet) || (sheet.page && !isWhole)),
    );
    this.isWhole = isWhole;
    for (const fault of faults.filter((own) => !this.#faults.has(own))) {
      this.#faults.add(fault);
      this.listener.fault(fault);
    }
    if (!isWhole) setTimeout(() => this.list().catch(() => {}), LIST_AGAIN_AFTER);
    this.#sort();
    this.listener.changed();
  }

  /** @param {Listed} listed */
  #added(listed) {
    const sheet = { ...listed, turn: Promise.resolve() };
    this.#listed.push(sheet);
    this.#sort();
    return sheet;
  }

  #sort() {
    const results = new Map([...new Set(this.#listed.map((sheet) => sheet.result))].map((name, rank) => [name, rank]));
    const placeOf = (/** @type {Sheet} */ sheet) => this.placeOf(sheet, results);
    const byNumber = sorted(this.#listed, (sheet) => placeOf(sheet)[1]);
    this.sheets = sorted(byNumber, (sheet) => Number(results.get(placeOf(sheet)[0])));
  }

  /** @param {Sheet} sheet @param {{ has(name: string): boolean }} [results] @returns {[string, number]} */
  placeOf(sheet, results = new Set(this.#listed.map((own) => own.result))) {
    return sheet.place && results.has(sheet.place[0]) ? sheet.place : [sheet.result, sheet.number];
  }

  /**
   * Loads it, or brings it up to date.
   * @param {Sheet} sheet
   */
  async open(sheet) {
    await inTurn(sheet, async () => {
      try {
        this.#take(sheet, await this.host.load(sheet.id));
      } catch (error) {
        if (!sheet.page) throw error;
      }
    });
    return /** @type {Page} */ (sheet.page);
  }

  /** @param {Sheet} sheet @param {Saved} saved */
  #take(sheet, { version, page }) {
    if (version === sheet.version) return;
    const theirs = opened(page);
    const { base, page: mine } = sheet;
    Object.assign(sheet, { version, base: theirs, page: theirs });
    if (base && mine && mine !== base) this.apply(sheet, base, mine);
    else this.change(sheet, theirs);
  }

  /**
   * Makes the change from one page to another in the sheet as it now is.
   * @param {Sheet} sheet
   * @param {Page} from
   * @param {Page} to
   */
  apply(sheet, from, to) {
    const { page, refused } = merged(from, to, /** @type {Page} */ (sheet.page));
    this.change(sheet, page);
    if (refused.length) this.listener.refused(sheet, refused);
  }

  /** @param {Sheet} sheet @param {Page} page */
  change(sheet, page) {
    const hasMoved = String(page.place ?? "") !== String(sheet.place ?? "");
    Object.assign(sheet, { page }, summaryOf(page));
    if (hasMoved) this.#sort();
    if (hasUnsaved(sheet)) this.#saveAfter(SAVE_AFTER);
    if (this.failure) this.keepUnsaved();
    this.listener.changed();
  }

  get isSaved() {
    return !this.#listed.some(hasUnsaved);
  }

  /** Whether all changes are safe. */
  keepUnsaved() {
    const changes = this.#listed.filter(hasUnsaved).map(({ id, base, page }) => ({ id, base, page }));
    return this.unsaved.keep(/** @type {import("./unsaved.js").Change[]} */ (changes));
  }

  /** @param {number} milliseconds */
  #saveAfter(milliseconds) {
    this.#timer ||= setTimeout(() => this.save(), milliseconds);
  }

  async save() {
    clearTimeout(this.#timer);
    this.#timer = 0;
    const saving = this.#listed.filter(hasUnsaved).map((sheet) => inTurn(sheet, () => this.#saveSheet(sheet)));
    const outcomes = await Promise.allSettled(saving);
    this.failure = outcomes.find((outcome) => outcome.status === "rejected")?.reason ?? null;
    if (this.failure) this.#saveAfter(RETRY_AFTER);
    this.keepUnsaved();
    this.listener.saved(this.failure);
  }

  /** @param {Sheet} sheet */
  async #saveSheet(sheet) {
    while (sheet.page && hasUnsaved(sheet)) {
      const { page } = sheet;
      const answer = await this.host.save(sheet.id, String(sheet.version), closed(page));
      if (answer.page) {
        this.#take(sheet, { version: answer.version, page: answer.page });
        continue;
      }
      Object.assign(sheet, { version: answer.version, base: page });
      this.channel.postMessage(sheet.id);
      return;
    }
  }
}

/** @param {Sheet} sheet */
const hasUnsaved = (sheet) => sheet.page !== sheet.base;

/**
 * One request at a time for each page, so that no old answer overtakes a new one.
 * @param {Sheet} sheet
 * @param {() => Promise<void>} task
 */
function inTurn(sheet, task) {
  const done = sheet.turn.then(task);
  sheet.turn = done.catch(() => {});
  return done;
}
