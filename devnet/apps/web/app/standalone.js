// @ts-check
// The editor by itself, in the one file that `devnet read --format html` writes.
import { Editor } from "./editor/editor.js";
import { offerLanguages } from "./labels.js";
import { byId, failure } from "./page.js";
import { Store } from "./store.js";
import { listed, saveUnlessStale } from "./store_host.js";

/** @import { Host, Page } from "./editor/types.js" */

const { id, language, latin, finding } = JSON.parse(byId("settings").textContent);
const store = new Store(`devnet ${id}`);
/** @type {{ name: string; path: string; page: Page; jpeg: string }[]} */
const sheets = [...document.querySelectorAll("script.sheet")].map((script) => JSON.parse(script.textContent ?? ""));

/** @param {string} place */
async function load(place) {
  return (await store.get(`sheet ${place}`)) ?? { version: "", page: sheets[Number(place)].page };
}

/** Pages that follow each other in one file are one result. */
async function list() {
  const all = [];
  let result = 0;
  for (const [place, { name, path, page }] of sheets.entries()) {
    const before = sheets[place - 1];
    if (before?.path !== path || before.page.number >= page.number) result += 1;
    const saved = await load(String(place));
    all.push({ ...listed({ id: String(place), name, page: saved.page }), path, result: String(result) });
  }
  return { sheets: all, isWhole: true, faults: [] };
}

/** @type {Host} */
const host = {
  key: store.name,
  keepsRemoved: true,
  list,
  load,
  save: (place, version, page) =>
    saveUnlessStale(store, { id: place, name: sheets[Number(place)].name, version, page }),
  async picture(place) {
    const bytes = Uint8Array.from(atob(sheets[Number(place)].jpeg), (letter) => letter.charCodeAt(0));
    return new Blob([bytes], { type: "image/jpeg" });
  },
};

offerLanguages(byId("labels"));
new Editor(byId("editor"), host, { latin, finding, language: () => language }).start().catch(failure);
