// @ts-check
// Buttons that copy, share, speak, romanise, translate and download a text.
import { label } from "./labels.js";
import { button, download, failure, make, problem, say } from "./page.js";

const UP_TO_25_WORDS = /(?:\S+\s*){1,25}/g;

/**
 * IAST. The table has each symbol, and each consonant with its sign.
 * @param {string} text
 * @param {Record<string, string>} table
 */
export const romanised = (text, table) =>
  text
    .replaceAll("र्\u200d", "ऱ्")
    .normalize("NFC")
    .replace(/[\u0915-\u0939]\u093c?(?:[\u093e-\u094d]|\u0962)?|[^]/gu, (piece) => table[piece] ?? piece);

/** @param {string} text @param {import("./labels.js").Label} [done] */
async function copy(text, done = "copied") {
  try {
    await navigator.clipboard.writeText(text);
  } catch {
    // Plain HTTP has no clipboard object.
    const holder = Object.assign(make("textarea", { readonly: "", style: "position: fixed; top: 0" }), { value: text });
    document.body.append(holder);
    holder.select();
    const isCopied = document.execCommand("copy");
    holder.remove();
    if (!isCopied) return void problem(label("notCopied"));
  }
  say(label(done));
}

/** @param {string} text */
async function share(text) {
  try {
    await navigator.share({ text });
  } catch (error) {
    if (!(error instanceof DOMException && error.name === "AbortError")) await copy(text, "cannotShare");
  }
}

/** @param {string} text @param {string} language */
function speak(text, language) {
  if (!window.speechSynthesis) return problem(label("cannotSpeak"));
  if (speechSynthesis.speaking) return speechSynthesis.cancel();
  // Browsers cut a long utterance off.
  for (const sentence of text.split(/(?<=[।॥.?!])\s+|\n\n/).flatMap((part) => part.match(UP_TO_25_WORDS) ?? [])) {
    const speech = new SpeechSynthesisUtterance(sentence.trim());
    speech.lang = { mr: "mr-IN", ne: "ne-NP", en: "en-IN" }[language] ?? "hi-IN";
    speech.onerror = ({ error }) => ["canceled", "interrupted"].includes(error) || problem(label("cannotSpeak"));
    speechSynthesis.speak(speech);
  }
  return undefined;
}

/**
 * By the browser's own translator, or else null.
 * @param {string} text
 * @param {string} language
 * @returns {Promise<string | null>}
 */
async function translated(text, language) {
  const { Translator } = /** @type {any} */ (window);
  const [own] = navigator.language.split("-");
  const sourceLanguage = language || "hi";
  const fallback = sourceLanguage === "en" ? "hi" : "en";
  const pair = { sourceLanguage, targetLanguage: own === sourceLanguage ? fallback : own };
  try {
    return (await Translator.availability(pair)) === "unavailable"
      ? null
      : await (await Translator.create(pair)).translate(text);
  } catch {
    return null;
  }
}

/**
 * `refresh` is to be called when the text may have changed.
 * @param {() => string} textNow
 * @param {import("./editor/types.js").Tools} tools
 * @param {() => Promise<void>} [prepare] Called before the text is taken.
 * @param {...HTMLElement} more
 */
export function takeAway(textNow, tools, prepare, ...more) {
  const result = make("textarea", { readonly: "", rows: "4", class: "result", hidden: "" });
  result.onfocus = () => result.select();
  let shown = { of: "", isRomanised: false };

  /** @param {string} of @param {string} value @param {boolean} isRomanised */
  function show(of, value, isRomanised) {
    shown = { of, isRomanised };
    result.value = value;
    result.hidden = false;
  }

  /** @param {string} text */
  const romanise = (text) => show(text, romanised(text, tools.latin), true);

  /** @param {string} text */
  async function translate(text) {
    const found = await translated(text, tools.language());
    if (found === null) await share(text);
    else show(text, found, false);
  }

  function refresh() {
    if (result.hidden || textNow() === shown.of) return;
    if (shown.isRomanised) romanise(textNow());
    else result.hidden = true;
  }

  /** @param {(text: string) => unknown} act */
  async function take(act) {
    await prepare?.();
    const text = textNow();
    await (text.trim() ? act(text) : say(label("noText")));
  }

  /** @type {[import("./labels.js").Label, (text: string) => unknown][]} */
  const actions = [
    ["copy", copy],
    ["share", share],
    ["speak", (text) => speak(text, tools.language())],
    ["romanise", romanise],
    ["translate", translate],
    ["downloadText", (text) => download(new Blob([`${text}\n`], { type: "text/plain;charset=utf-8" }), "devnet.txt")],
  ];
  const buttons = actions.map(([key, act]) => button(key, () => take(act).catch(failure)));
  return { element: make("div", {}, make("div", { class: "row" }, ...buttons, ...more), result), refresh };
}
