// @ts-check
// The editor, as `devnet edit` serves it for a work folder.
import { Editor } from "./editor/editor.js";
import { offerLanguages } from "./labels.js";
import { languageMenu } from "./languages.js";
import { byId, say } from "./page.js";
import { askForJson, serverHost } from "./server_host.js";

offerLanguages(byId("labels"));
const { id, name, language, latin, finding } = await askForJson("settings.json");
document.title = `${name} – devnet`;
const menu = languageMenu(language);
const editor = new Editor(byId("editor"), serverHost(id), { latin, finding, language: () => menu.value });
menu.onchange = () => editor.useTheLanguage();
say("");
await editor.start();
