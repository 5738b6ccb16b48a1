// @ts-check
// Buttons that copy, share, speak, romanise, translate and download a text.
import { label } from "./labels.js";
import { button, download, make, problem, say } from "./page.js";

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
  const speech = Object.assign(new SpeechSynthesisUtterance(text), {
    lang: { mr: "mr-IN", ne: "ne-NP", en: "en-IN" }[language] ?? "hi-IN",
  });
  speech.onerror = ({ error }) => ["canceled", "interrupted"].includes(error) || problem(label("cannotSpeak"));
  return speechSynthesis.speak(speech);
}

/**
 * By the browser's own translator, or else null.
 * @param {string} text
 * @param {string} language
 * @returns {Promise<string | null>}
 */
async function translated(text, language) {
  const [{ Translator }, own] = [/** @type {any} */ (window), navigator.language.split("-")[0]];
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
 * @param {() => string} textNow
 * @param {{latin: Record<string, string>, language: () => string}} host
 * @param {...HTMLElement} more
 */
export function takeAway(textNow, host, ...more) {
  const result = Object.assign(make("textarea", { readonly: "", rows: "4", class: "result" }), {
    hidden: true,
    onfocus: () => result.select(),
  });
  const show = (/** @type {string} */ value) => Object.assign(result, { value, hidden: false });
  /** @type {[import("./labels.js").Label, (text: string) => unknown][]} */
  const actions = [
    ["copy", copy],
    ["share", share],
    ["speak", (text) => speak(text, host.language())],
    ["romanise", (text) => show(romanised(text, host.latin))],
    [
      "translate",
      (text) => translated(text, host.language()).then((found) => (found === null ? share(text) : void show(found))),
    ],
    ["downloadText", (text) => download(new Blob([`${text}\n`], { type: "text/plain;charset=utf-8" }), "devnet.txt")],
  ];
  const buttons = actions.map(([key, act]) =>
    button(key, () => (textNow().trim() ? act(textNow()) : say(label("noText")))),
  );
  return make("div", {}, make("div", { class: "row" }, ...buttons, ...more), result);
}
