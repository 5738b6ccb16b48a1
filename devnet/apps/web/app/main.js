// @ts-check
// The app: its three views, and what they share.
import { Reader } from "../devnet.js";
import { CharacterView } from "./characters.js";
import { label, offerLanguages } from "./labels.js";
import { storeApp } from "./offline.js";
import { byId, failure, make, say } from "./page.js";
import { PhotoView } from "./photos.js";
import { Store } from "./store.js";
import { WritingView } from "./writing.js";

/**
 * @typedef {{ name: string; labels: { text: string; name: string; iast: string }[] }} ModelEntry
 * @typedef {object} App
 * @property {{ characters: ModelEntry; lines: ModelEntry; unsureBelow: number }} manifest
 * @property {Record<string, string>} latin
 * @property {Store} store
 * @property {() => Promise<Reader>} reader
 * @property {() => string} language
 * @property {(picture: HTMLCanvasElement, text: string) => Promise<void>} [collect]
 */
const LANGUAGE_NAMES = { hi: "हिन्दी", mr: "मराठी", ne: "नेपाली", sa: "संस्कृतम्", en: "English" };

/** @param {import("../devnet.js").Progress} progress */
function showDownload({ done, total }) {
  Object.assign(byId("progress"), { hidden: false, max: total, value: done });
}

/** @type {Promise<Reader> | null} */
let loading = null;

/** After a failure, the next call tries again. */
function reader() {
  loading ??= storeApp(showDownload)
    .then(() => Reader.load({ onProgress: showDownload }))
    .catch((error) => {
      loading = null;
      say(label("failed", error.message));
      throw error;
    })
    .finally(() => (byId("progress").hidden = true));
  return loading;
}

/** @param {HTMLCanvasElement} picture @param {string} text */
async function collect(picture, text) {
  const body = JSON.stringify({ png: picture.toDataURL("image/png").split(",")[1], text });
  const response = await fetch("corrections", { method: "POST", body, signal: AbortSignal.timeout(20_000) }).catch(
    () => {
      throw new Error(label("serverDown"));
    },
  );
  if (!response.ok) throw new Error(await response.text());
}

async function start() {
  const manifest = await (await fetch("manifest.json")).json();
  // A pad has a new address at each run, and its work must not depend on that.
  const store = new Store(`devnet ${manifest.isPad ? "pad" : new URL(".", location.href).pathname}`);
  const chooser = byId("language");
  chooser.dataset.name = "language";
  chooser.append(
    make("option", { value: "", "data-label": "anyLanguage" }),
    ...Object.entries(LANGUAGE_NAMES).map(([code, name]) => new Option(name, code)),
  );
  if (manifest.collects)
    document
      .querySelectorAll("[data-label=private]")
      .forEach((each) => each.setAttribute("data-label", "privateUnlessSaved"));
  offerLanguages(byId("labels"));
  byId("model").textContent = `${manifest.lines.name} · ${manifest.characters.name}`;
  /** @type {App} */
  const app = {
    manifest,
    latin: manifest.latin,
    store,
    reader,
    language: () => chooser.value,
    collect: manifest.collects ? collect : undefined,
  };
  const views = { photos: new PhotoView(app), lines: new WritingView(app), characters: new CharacterView(app) };
  let { view = manifest.first === "lines" ? "photos" : "characters", language = "" } =
    (await store.get("choices")) ?? {};
  const choose = (/** @type {keyof typeof views} */ chosen) => {
    for (const name of Object.keys(views)) {
      byId(name).setAttribute("aria-pressed", name === chosen);
      byId(`${name}-view`).hidden = name !== chosen;
    }
    views[chosen].enter();
    store.set("choices", { view: (view = chosen), language: (language = chooser.value) });
  };
  chooser.value = language;
  chooser.onchange = () => choose(view);
  for (const [name, each] of Object.entries(views)) {
    await each.restore();
    byId(name).onclick = () => choose(/** @type {keyof typeof views} */ (name));
  }
  choose(view);
  /** @returns {Promise<unknown>} */
  const load = () => {
    say(label("loading"));
    return reader().then(
      () => choose(view),
      (error) => failure(error, load),
    );
  };
  await load();
}

start();
