import { download, duration, element, loadModel, showStatus } from "./model.js";
import { characterInput, flattened, lineInput, scaled, widthAt } from "./pictures.js";
import { Surface } from "./surface.js";

const CANDIDATES = 4;
const byId = (id) => document.getElementById(id);
const list = document.querySelector("ol");
const picker = document.querySelector("input[type=file]");
const manifest = download("manifest.json").then((response) => response.json());
const models = {};
let task = "characters";
let readings = Promise.resolve();

const surface = new Surface(document.querySelector("canvas"), () => {
  byId("undo").disabled = !surface.earlier.length;
  byId("clear").disabled = surface.isEmpty;
  readings = readings.then(read, read); // One at a time, so the last answer is of the last state.
});

function candidate(label, score) {
  const names = [...new Set([label.iast, label.name])].join(" · ");
  return element("li", element("b", label.text), element("small", names), element("small", `${(100 * score).toFixed(0)}%`));
}

function romanised(text, table) {
  return text.replace(/[क-ह]़?[ा-्]?|[^]/gu, (piece) => table[piece] ?? piece);
}

async function showText(text) {
  byId("text").value = text;
  await showLatin();
}

async function showLatin() {
  const text = byId("text").value;
  byId("latin").textContent = romanised(text, (await manifest).latin);
  for (const id of ["copy", "speak"]) byId(id).disabled = !text;
  byId("save").disabled = !text.trim() || surface.isEmpty;
}

async function read() {
  const [settings, reading] = [await manifest, task];
  const entry = settings[reading];
  byId("model").textContent = `${entry.name}, ${Math.round(entry.bytes / 1000)} kB`;
  if (!models[reading]) {
    showStatus("Loading the model…");
    models[reading] = await loadModel(entry);
  }
  const model = models[reading];
  if (surface.isEmpty) {
    list.replaceChildren();
    await showText("");
    showStatus(reading === "lines" ? "Write a word or a line." : "Draw one character.");
    return;
  }
  const pixels = (reading === "lines" ? lineInput : characterInput)(surface.picture(), model);
  let remark = "";
  if (reading === "lines") {
    const text = (await model.spell(pixels)).map((index) => entry.labels[index].text).join("");
    await showText(text.trim().replace(/ +/g, " "));
    if (!text.trim()) remark = "No writing found. ";
  } else {
    const ranked = await model.rank(pixels);
    list.replaceChildren(...ranked.slice(0, CANDIDATES).map(([index, score]) => candidate(entry.labels[index], score)));
    if (!ranked.length) remark = "No ink found. ";
    else if (ranked[0][1] < settings.unsureBelow) remark = "Unsure. ";
  }
  const advice = surface.state.photo && !surface.state.box ? " Drag a box around the part to read." : "";
  showStatus(`${remark}Read in ${duration(await model.time(pixels, 12))} on this device.${advice}`);
}

function choose(chosen) {
  task = document.body.dataset.task = chosen;
  for (const id of ["characters", "lines"]) byId(id).setAttribute("aria-pressed", id === task);
  surface.reset(task === "lines");
}

for (const id of ["characters", "lines"]) byId(id).onclick = () => choose(id);
byId("undo").onclick = () => surface.undo();
byId("clear").onclick = () => surface.clear();
byId("photo").onclick = () => picker.click();
byId("text").oninput = showLatin;

picker.onchange = async () => {
  const [file] = picker.files;
  if (!file) return;
  const image = Object.assign(new Image(), { src: URL.createObjectURL(file) });
  try {
    await image.decode();
    surface.usePhoto(flattened(image));
  } catch {
    surface.clear(); // The last answer must not pass for this photo's.
    await readings;
    showStatus(`This browser cannot open ${file.name} as a picture.`);
  } finally {
    URL.revokeObjectURL(image.src);
    picker.value = "";
  }
};

byId("copy").onclick = async () => {
  // A phone on plain HTTP has no clipboard object.
  if (navigator.clipboard) await navigator.clipboard.writeText(byId("text").value);
  else {
    byId("text").select();
    document.execCommand("copy");
  }
  showStatus("Copied.");
};

byId("speak").onclick = () => {
  if (!window.speechSynthesis) return showStatus("This browser cannot speak.");
  const speech = Object.assign(new SpeechSynthesisUtterance(byId("text").value), { lang: "hi-IN" });
  speech.onerror = (event) => showStatus(`This browser could not speak it (${event.error}). It needs a Hindi voice.`);
  speechSynthesis.speak(speech);
};

byId("save").onclick = async () => {
  byId("save").disabled = true;
  const picture = surface.picture();
  const png = scaled(picture, widthAt(picture, 96, 2048), 96).toDataURL("image/png").split(",")[1];
  const response = await fetch("corrections", { method: "POST", body: JSON.stringify({ png, text: byId("text").value }) });
  if (response.ok) surface.clear();
  await readings;
  showStatus(response.ok ? "Saved." : `Not saved: ${await response.text()}`);
};

manifest.then((settings) => {
  byId("save").hidden = !settings.collects;
  choose(settings.first);
});
