// @ts-check
// Keep the editor's pages in a work folder, through `devnet edit`.
import { label } from "./labels.js";

const TIMEOUT = 120_000; // Milliseconds.
const FORBIDDEN = 403;

/** @param {string} address @param {unknown} [posted] */
export async function ask(address, posted) {
  const sending = posted === undefined ? {} : { method: "POST", body: JSON.stringify(posted) };
  const response = await fetch(address, { ...sending, signal: AbortSignal.timeout(TIMEOUT) }).catch(() => {
    throw new Error(label("editorDown"));
  });
  if (!response.ok) throw new Error(response.status === FORBIDDEN ? label("newAddress") : await response.text());
  return response;
}

/** @param {string} address @param {unknown} [posted] */
export const askForJson = async (address, posted) => (await ask(address, posted)).json();

/** @param {string} key @returns {import("./editor/types.js").Host} */
export function serverHost(key) {
  return {
    key: `devnet ${key}`,
    isOnDisk: true,
    keepsRemoved: true,
    list: () => askForJson("sheets"),
    load: (id) => askForJson(`sheet?id=${id}`),
    save: (id, version, page) => askForJson("sheet", { id, version, page }),
    picture: async (id) => (await ask(`picture?id=${id}`)).blob(),
    readLines: async (id, lines, language, isDrawn) =>
      (await askForJson("lines", { id, lines, language, isDrawn })).lines,
    find: (words) => askForJson(`found?${new URLSearchParams({ words })}`),
  };
}
