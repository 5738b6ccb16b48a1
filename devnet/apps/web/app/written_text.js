// @ts-check
// The Write view's text. Words go in at the caret, and a word that went in can be taken out again.

/** @typedef {{ start: number; added: string; replaced: string; isIntact: boolean }} Insertion */

/**
 * The part that differs between two texts: where it starts, and where it ends in each.
 * @param {string} before
 * @param {string} after
 */
export function difference(before, after) {
  const shorter = Math.min(before.length, after.length);
  let start = 0;
  while (start < shorter && before[start] === after[start]) start += 1;
  let tail = 0;
  while (tail < shorter - start && before.at(-1 - tail) === after.at(-1 - tail)) tail += 1;
  return { start, oldEnd: before.length - tail, newEnd: after.length - tail };
}

export class WrittenText {
  /** @type {Insertion[]} */
  #insertions = [];
  #known = "";

  /** @param {HTMLTextAreaElement} box */
  constructor(box) {
    this.box = box;
  }

  get beforeTheCaret() {
    return this.box.value.slice(0, this.box.selectionStart);
  }

  /**
   * With the spaces that it needs at the caret.
   * @param {string} word
   */
  #spaced(word) {
    const needsOneBefore = /\S$/.test(this.beforeTheCaret) && !/^[।॥,.?!]/.test(word);
    const needsOneAfter = /^[^\s।॥,.?!]/.test(this.box.value.slice(this.box.selectionEnd));
    return `${needsOneBefore ? " " : ""}${word}${needsOneAfter ? " " : ""}`;
  }

  /**
   * What the text would be.
   * @param {string} word
   */
  with(word) {
    const isAtACaret = this.box.selectionStart === this.box.selectionEnd;
    const end = isAtACaret ? this.box.selectionEnd : this.box.selectionStart;
    return word ? this.beforeTheCaret + this.#spaced(word) + this.box.value.slice(end) : this.box.value;
  }

  /** @param {string} word */
  insert(word) {
    const { selectionStart: start, selectionEnd: end, value } = this.box;
    const insertion = { start, added: this.#spaced(word), replaced: value.slice(start, end), isIntact: true };
    this.#replace(start, end, insertion.added);
    this.#insertions.push(insertion);
    if (end === value.length) this.box.scrollTop = this.box.scrollHeight;
    return insertion;
  }

  /** @param {Insertion} insertion It must be intact. */
  takeOut(insertion) {
    this.#insertions = this.#insertions.filter((other) => other !== insertion);
    this.#replace(insertion.start, insertion.start + insertion.added.length, insertion.replaced);
  }

  /** @param {number} start @param {number} end @param {string} text */
  #replace(start, end, text) {
    this.box.setRangeText(text, start, end, "end");
    this.#shift(start, end, start + text.length);
  }

  /** @param {string} text */
  set(text) {
    if (this.box.value !== text) this.box.value = text;
    this.followTyping();
  }

  followTyping() {
    const { start, oldEnd, newEnd } = difference(this.#known, this.box.value);
    this.#shift(start, oldEnd, newEnd);
  }

  /** @param {number} start @param {number} oldEnd @param {number} newEnd */
  #shift(start, oldEnd, newEnd) {
    for (const insertion of this.#insertions) {
      if (oldEnd <= insertion.start) insertion.start += newEnd - oldEnd;
      else if (start < insertion.start + insertion.added.length) insertion.isIntact = false;
    }
    this.#known = this.box.value;
  }
}
