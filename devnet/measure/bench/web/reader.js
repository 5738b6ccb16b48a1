// @ts-check
// Reads the pages with each model's whole reader, and sends the texts and the times back.

const byId = (/** @type {string} */ id) => /** @type {any} */ (document.getElementById(id));
const say = (/** @type {string} */ message) => (byId("status").textContent = message);

/** @param {string} folder @param {string[]} files @param {string} name */
async function measure(folder, files, name) {
  say(`Loading ${name}…`);
  /** @type {typeof import("../../../apps/web/devnet.js")} */
  const { Reader } = await import(`./${folder}/devnet.js`);
  const started = performance.now();
  const reader = await Reader.load();
  const loaded = performance.now();
  const read = [];
  for (const page of [files[0], ...files]) {
    // The first warms it up.
    say(`${name}: page ${read.length} of ${files.length}…`);
    let times = {};
    const { text } = await reader.read(await (await fetch(page)).blob(), { onTimes: (taken) => (times = taken) });
    read.push({ text, times });
  }
  reader.close();
  return { loadMs: loaded - started, pages: read.slice(1) };
}

/** @type {{ models: string[]; pages: string[] }} */
const { models, pages } = await (await fetch("manifest.json")).json();
// Chrome gives every Android phone one name, and results of one name are merged.
const tag = crypto.getRandomValues(new Uint32Array(1))[0].toString(36);
byId("device").value = `${(navigator.userAgent.match(/\(([^)]*)\)/)?.[1] ?? "").slice(0, 60)} #${tag}`;
say("Keep this page in front while it runs.");
byId("start").disabled = false;
byId("start").onclick = async () => {
  byId("start").disabled = true;
  try {
    const results = [];
    for (const [number, name] of models.entries()) results.push(await measure(String(number), pages, name));
    const response = await fetch("results", {
      method: "POST",
      body: JSON.stringify({ device: byId("device").value, results }),
    });
    if (!response.ok) throw new Error(await response.text());
    say("Done. The results are in the terminal.");
  } finally {
    byId("start").disabled = false;
  }
};
