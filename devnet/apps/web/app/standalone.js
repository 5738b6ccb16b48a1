// @ts-check
// The editor by itself, in the one file that `devnet read --format html` writes.
import { unedited } from "./corrections.js";
import { Editor } from "./editor.js";
import { offerLanguages } from "./labels.js";
import { byId } from "./page.js";
import { Store } from "./store.js";

async function startEditor() {
  const { id, latin, language } = JSON.parse(byId("settings").textContent);
  const store = new Store(`devnet ${id}`);
  const editor = new Editor(byId("editor"), {
    latin,
    language: () => language,
    keep: (sheet) => store.set(sheet.id, sheet.edits),
  });
  offerLanguages(byId("labels"));
  for (const [number, script] of document.querySelectorAll("script.sheet").entries()) {
    const { name, page, jpeg } = JSON.parse(script.textContent ?? "");
    const picture = new Blob([Uint8Array.from(atob(jpeg), (letter) => letter.charCodeAt(0))], { type: "image/jpeg" });
    const edits = (await store.get(String(number))) ?? page.lines.map(unedited);
    editor.sheets.push({ id: String(number), name, picture, page, edits, isRead: true });
  }
  if (editor.sheets.length) await editor.show(editor.sheets[0]);
}

startEditor();
