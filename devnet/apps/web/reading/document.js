// @ts-check
// A result as the JSON that `devnet read --json` writes, and that `Document.load` opens.

const FORMAT = 2;

/** @param {import("../devnet.js").Page} page @returns {Record<string, unknown>} */
export function asJson(page) {
  const characters = page.lines.flatMap((line, n) =>
    line.words.flatMap((word) => word.characters.map((each) => ({ ...each, line: n }))),
  );
  const lines = page.lines.map((line) => ({
    ...line,
    words: line.words.map((word) => ({ ...word, characters: undefined })),
  }));
  return { format: FORMAT, text: page.text, warnings: page.warnings, characters, pages: [{ ...page, lines }] };
}
