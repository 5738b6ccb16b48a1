// @ts-check
// A result as the JSON that `devnet read --json` writes, and that `Document.load` opens.

const RESULT_FORMAT = 2;

/** @param {import("../devnet.js").Page} page */
export const asJson = (page) => pagesAsJson([page]);

/** @param {import("../devnet.js").Page[]} pages @returns {Record<string, unknown>} */
export function pagesAsJson(pages) {
  const lines = pages.flatMap((page) => page.lines);
  const characters = lines.flatMap((line, number) =>
    line.words.flatMap((word) => word.characters.map((character) => ({ ...character, line: number }))),
  );
  const texts = pages.map((page) => page.text).filter(Boolean);
  const warnings = pages.flatMap((page) => page.warnings);
  return { format: RESULT_FORMAT, text: texts.join("\n"), warnings, characters, pages: pages.map(withoutCharacters) };
}

/** @param {import("../devnet.js").Page} page */
function withoutCharacters(page) {
  const lines = page.lines.map((line) => ({
    ...line,
    words: line.words.map((word) => ({ ...word, characters: undefined })),
  }));
  return { tables: [], ...page, lines };
}
