// Two tabs that do not hear of each other work on one page of a real server. It runs in Node, beside an export.
/* global process */
import assert from "node:assert/strict";

import { Book } from "./app/editor/book.js";
import { frameOf } from "./app/editor/frames.js";
import { History } from "./app/editor/history.js";
import { typed } from "./app/editor/lines.js";
import * as mending from "./app/editor/mending.js";
import { withReadings } from "./app/editor/merging.js";
import { serverHost } from "./app/server_host.js";
import { Point } from "./reading/numbers.js";

const STEPS = 250;
const [address, seed] = process.argv.slice(2);
const plainFetch = fetch;
globalThis.fetch = (path, options) => plainFetch(new URL(path, address), options);

let state = Number(seed);
function below(count) {
  state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
  return Math.floor((state / 2 ** 32) * count);
}
const pick = (items) => items[below(items.length)];

async function openTab() {
  const refused = [];
  const listener = { changed() {}, saved() {}, fault: assert.fail, refused: (_, texts) => refused.push(...texts) };
  const book = new Book(serverHost("test"), listener);
  await book.start();
  const [sheet] = book.sheets;
  await book.open(sheet);
  return { book, sheet, history: new History(book), refused };
}

const moved = (line) => mending.draggedFrame(frameOf(line), "", new Point(below(9) - 4, below(9) - 4));
const CHANGES = [
  (page, line, step) => mending.withLine(page, line, { ...typed(line, `शब्द${step} और`), checked: true }),
  (page, line) => mending.withLine(page, line, { ...line, checked: true }),
  (page, line, step) => mending.withLine(page, line, typed(line, `नया${step}`)),
  (page, line) => mending.withLineSplit(page, line, line.text.indexOf(" ")),
  (page, line) => mending.withLinesJoined(page, line),
  (page, line) => mending.withLineShifted(page, line, pick([-1, 1])),
  (page, line) => mending.withLineMoved(page, line, moved(line)),
  (page, line) => mending.withDrawnLine(page, moved(line)),
  (page, line) => (page.lines.length > 4 ? mending.withoutLine(page, line) : null),
];

const checkedIn = (page) => page.lines.filter((line) => line.checked).map((line) => `${line.outline} ${line.text}`);
const tabs = [await openTab(), await openTab()];
const onDisk = async () => (await tabs[0].book.host.load(tabs[0].sheet.id)).page;

for (let step = 0; step < STEPS; step += 1) {
  const { book, sheet, history, refused } = pick(tabs);
  const before = checkedIn(await onDisk());
  const seen = checkedIn(sheet.page);
  const kind = pick(["change", "change", "change", "change", "undo", "undo", "redo", "read"]);
  if (kind === "read") {
    // Even a reading of checked lines must leave them alone.
    const read = await book.host.readLines(sheet.id, sheet.page.lines.slice(0, 3), "", true);
    book.change(sheet, withReadings(sheet.page, read));
  } else if (kind === "change") {
    const page = sheet.page.lines.length && pick(CHANGES)(sheet.page, pick(sheet.page.lines), step);
    if (page) history.make(sheet, page);
  } else {
    history[kind]();
  }
  const mine = checkedIn(sheet.page);
  await book.save();
  assert.equal(book.failure, null);
  const after = checkedIn(await onDisk());
  const changedOnPurpose = seen.filter((line) => !mine.includes(line));
  const lost = before.filter((line) => !after.includes(line) && !changedOnPurpose.includes(line));
  assert.deepEqual(lost, [], `step ${step}: ${kind}`);
  if (kind === "read") assert.deepEqual(after, before, `step ${step}: a reading changed checked lines`);
  const newlyTyped = mine.find((line) => line.endsWith(`शब्द${step} और`));
  assert.ok(!newlyTyped || after.includes(newlyTyped) || refused.includes(`शब्द${step} और`), `step ${step}`);
}

const { lines } = await onDisk();
console.log(JSON.stringify(lines.filter((line) => line.checked).map((line) => line.text)));
for (const { book } of tabs) book.channel.close();
