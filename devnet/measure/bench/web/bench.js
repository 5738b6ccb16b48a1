import { download, duration, element, loadModel, showStatus } from "./model.js";

const ROUNDS = 25;
const BATCH_MILLISECONDS = 40;
const device = document.querySelector("#device");
const start = document.querySelector("#start");
const breathe = () => new Promise((resume) => setTimeout(resume));

async function scored(entry) {
  showStatus(`Scoring ${entry.name}…`);
  const model = await loadModel(entry);
  const pixels = new Uint8Array(await (await download(entry.pixels)).arrayBuffer());
  const area = model.width * model.height;
  const answers = [];
  // The first picture is the one to time with.
  for (let offset = area; offset < pixels.length; offset += area) {
    const picture = pixels.slice(offset, offset + area);
    if (entry.task === "lines") answers.push(await model.spell(picture));
    else answers.push((await model.rank(picture)).slice(0, 1).map(([index]) => index));
  }
  return { entry, model, probe: pixels.slice(0, area), answers, microseconds: [] };
}

async function measure(entries) {
  const trials = [];
  for (const entry of entries) trials.push(await scored(entry));
  // In turns, so that a phone that heats up slows all models alike. Round 0 is the warm-up.
  for (let round = 0; round <= ROUNDS; round += 1) {
    showStatus(`Timing, round ${round} of ${ROUNDS}…`);
    await breathe();
    for (const trial of trials) {
      const taken = await trial.model.time(trial.probe, round ? BATCH_MILLISECONDS : 300);
      if (round) trial.microseconds.push(taken);
    }
  }
  return trials;
}

function row(entry, median = "") {
  return element("tr", ...[entry.name, `${Math.round(entry.bytes / 1000)} kB`, median].map((text) => element("td", text)));
}

const { models } = await (await download("manifest.json")).json();
document.querySelector("tbody").replaceChildren(...models.map((entry) => row(entry)));
// Chrome gives every Android phone one name, and results of one name are merged.
const tag = crypto.getRandomValues(new Uint32Array(1))[0].toString(36);
device.value = `${(navigator.userAgent.match(/\(([^)]*)\)/)?.[1] ?? "").slice(0, 60)} #${tag}`;
showStatus("Keep this page in front while it runs.");
start.disabled = false;

start.onclick = async () => {
  start.disabled = true;
  try {
    const trials = await measure(models);
    const median = (values) => [...values].sort((a, b) => a - b)[values.length >> 1];
    document.querySelector("tbody").replaceChildren(...trials.map((each) => row(each.entry, duration(median(each.microseconds)))));
    const results = trials.map(({ model, answers, microseconds }) => ({ loadMs: model.loadMs, answers, microseconds }));
    const response = await fetch("results", { method: "POST", body: JSON.stringify({ device: device.value, results }) });
    if (!response.ok) throw new Error(await response.text());
    showStatus("Done. The results are in the terminal.");
  } catch (error) {
    start.disabled = false;
    throw error;
  }
};
