// @ts-check
// The menu of the languages that the writing may be in.
import { byId, make } from "./page.js";

const LANGUAGE_NAMES = { hi: "हिन्दी", mr: "मराठी", ne: "नेपाली", sa: "संस्कृतम्", en: "English" };

/** @param {string} chosen */
export function languageMenu(chosen) {
  const options = Object.entries(LANGUAGE_NAMES).map(([code, name]) => new Option(name, code));
  const any = make("option", { value: "", "data-label": "anyLanguage" });
  const none = make("option", { value: "none", "data-label": "noLanguage" });
  const menu = make("select", { id: "language", "data-name": "language" }, any, ...options, none);
  menu.value = chosen;
  byId("labels").before(menu);
  return menu;
}
