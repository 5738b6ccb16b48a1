// @ts-check
// The app: its three views, and what they share.
import { Reader } from "../devnet.js";
import { CharacterView } from "./characters.js";
import { label, offerLanguages } from "./labels.js";
import { languageMenu } from "./languages.js";
import { storeApp } from "./offline.js";
import { byId, failure, say } from "./page.js";
import { PhotoView } from "./photos.js";
import { Store } from "./store.js";
import { WritingView } from "./writing.js";

/**
 * @import { Tools } from "./editor/types.js"
 * @typedef {{ name: string; labels: { text: string; name: string; iast: string }[] }} ModelEntry
 * @typedef {{ characters: ModelEntry; lines: ModelEntry; unsureBelow: number }} Manifest
 * @typedef {Tools & { manifest: Manifest; store: Store; reader: () => Promise<Reader> }} App
 */
const FORBIDDEN = 403;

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

/** @param {HTMLCanvasElement} picture @param {string} text @param {string} [key] The same line's last pair is replaced. */
async function collect(picture, text, key) {
  const body = JSON.stringify({ png: picture.toDataURL("image/png").split(",")[1], text, key });
  const response = await fetch("corrections", { method: "POST", body, signal: AbortSignal.timeout(20_000) }).catch(
    () => {
      throw new Error(label("serverDown"));
    },
  );
  if (!response.ok) throw new Error(response.status === FORBIDDEN ? label("newAddress") : await response.text());
}

async function start() {
  const manifest = await (await fetch("manifest.json")).json();
  // A pad has a new address at each run, and its work must not depend on that.
  const store = new Store(`devnet ${manifest.isPad ? "pad" : new URL(".", location.href).pathname}`);
  for (const note of manifest.collects ? document.querySelectorAll("[data-label=private]") : []) {
    note.setAttribute("data-label", "privateUnlessSaved");
  }
  offerLanguages(byId("labels"));
  byId("model").textContent = `${manifest.lines.name} · ${manifest.characters.name}`;
  const choices = {
    view: manifest.first === "lines" ? "photos" : "characters",
    language: "",
    ...(await store.get("choices")),
  };
  const menu = languageMenu(choices.language);
  const { latin, finding } = manifest;
  /** @type {App} */
  const app = {
    manifest,
    latin,
    finding,
    store,
    reader,
    language: () => menu.value,
    collect: manifest.collects ? collect : undefined,
  };
  const views = { photos: new PhotoView(app), lines: new WritingView(app), characters: new CharacterView(app) };

  /** @param {keyof typeof views} view */
  function choose(view) {
    for (const name of Object.keys(views)) {
      byId(name).setAttribute("aria-pressed", name === view);
      byId(`${name}-view`).hidden = name !== view;
    }
    views[view].enter();
    Object.assign(choices, { view, language: menu.value });
    store.set("choices", { ...choices });
  }

  /** @returns {Promise<unknown>} */
  function load() {
    say(label("loading"));
    return reader().then(
      () => choose(choices.view),
      (error) => failure(error, load),
    );
  }

  menu.onchange = () => {
    choose(choices.view);
    if (choices.view === "photos") views.photos.editor.useTheLanguage();
    if (choices.view === "lines") views.lines.ask();
  };
  for (const [name, view] of Object.entries(views)) {
    await view.restore();
    byId(name).onclick = () => choose(/** @type {keyof typeof views} */ (name));
  }
  choose(choices.view);
  await load();
}

start();
