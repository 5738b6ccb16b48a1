import { download, duration, element, loadModel, showStatus } from "./model.js";

const CANDIDATES = 4;
const PEN = 0.028;
const pad = document.querySelector("canvas");
const picker = document.querySelector("input");
const [undo, clear, usePhoto] = document.querySelectorAll("button");

// What the pad shows: strokes, or a photo. Each change makes a new state, so undo can take back a clear as well.
const EMPTY = { strokes: [], photo: null };
const earlier = [];
let state = EMPTY;
let drawingPointer = null;

const ready = download("manifest.json").then(async (response) => {
  const entry = await response.json();
  document.querySelector("#model").textContent = `${entry.name}, ${Math.round(entry.bytes / 1000)} kB`;
  return { entry, model: await loadModel(entry) };
});

function blankCanvas(width, height, colour) {
  const context = Object.assign(document.createElement("canvas"), { width, height }).getContext("2d");
  context.fillStyle = colour;
  context.fillRect(0, 0, width, height);
  context.imageSmoothingQuality = "high";
  return context;
}

// Draws the square of the pad that starts at (left, top), filling the context's canvas.
function drawStrokes(context, strokes, left, top, side, pen) {
  const scale = context.canvas.width / side;
  Object.assign(context, { lineWidth: pen * scale, lineCap: "round", lineJoin: "round", strokeStyle: "#1d2433" });
  for (const stroke of strokes) {
    context.beginPath();
    for (const [x, y] of stroke) context.lineTo((x - left) * scale, (y - top) * scale);
    const [x, y] = stroke.at(-1);
    context.lineTo((x - left) * scale + 0.01, (y - top) * scale); // A tap is a dot.
    context.stroke();
  }
}

function paint() {
  const context = pad.getContext("2d");
  context.clearRect(0, 0, pad.width, pad.height);
  if (state.photo) {
    const scale = pad.width / Math.max(state.photo.width, state.photo.height);
    const [width, height] = [state.photo.width * scale, state.photo.height * scale];
    context.drawImage(state.photo, (pad.width - width) / 2, (pad.height - height) / 2, width, height);
  }
  drawStrokes(context, state.strokes, 0, 0, 1, PEN);
  undo.disabled = !earlier.length;
  clear.disabled = state === EMPTY;
}

function modelInput(size) {
  const context = blankCanvas(size, size, "#fff");
  if (state.photo) {
    // In halves, because some browsers skip pixels in one large step and lose thin strokes.
    let source = state.photo;
    while (Math.max(source.width, source.height) > 2 * size) {
      const half = blankCanvas(...[source.width, source.height].map((side) => Math.max(size, side >> 1)), "#fff");
      half.drawImage(source, 0, 0, half.canvas.width, half.canvas.height);
      source = half.canvas;
    }
    context.drawImage(source, 0, 0, size, size);
  } else {
    // The strokes are known, so a small drawing is drawn again large rather than scaled.
    const [xs, ys] = [0, 1].map((axis) => state.strokes.flat().map((point) => point[axis]));
    const [left, right, top, bottom] = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];
    const side = 1.4 * Math.max(right - left, bottom - top, 0.05);
    drawStrokes(context, state.strokes, (left + right - side) / 2, (top + bottom - side) / 2, side, 0.035 * side);
  }
  const { data } = context.getImageData(0, 0, size, size);
  return Uint8Array.from({ length: size * size }, (_, index) => luma(data, 4 * index));
}

const luma = (data, at) => Math.round(0.299 * data[at] + 0.587 * data[at + 1] + 0.114 * data[at + 2]);

// Puts a transparent picture on white, or on black if what it shows is light.
function flattened(image) {
  const scale = Math.min(1, 1536 / Math.max(image.naturalWidth, image.naturalHeight));
  const [width, height] = [image.naturalWidth, image.naturalHeight].map((side) => Math.max(1, Math.round(side * scale)));
  const context = blankCanvas(width, height, "transparent");
  context.drawImage(image, 0, 0, width, height);
  const { data } = context.getImageData(0, 0, width, height);
  let [lightness, cover] = [0, 0];
  for (let at = 0; at < data.length; at += 4) {
    lightness += luma(data, at) * data[at + 3];
    cover += data[at + 3];
  }
  const isLightInk = lightness > 128 * cover && cover < 0.4 * 255 * width * height;
  Object.assign(context, { globalCompositeOperation: "destination-over", fillStyle: isLightInk ? "#000" : "#fff" });
  context.fillRect(0, 0, width, height);
  return context.canvas;
}

function candidate(label, score) {
  const names = [...new Set([label.iast, label.name])].join(" · ");
  return element("li", element("b", label.text), element("small", names), element("small", `${(100 * score).toFixed(0)}%`));
}

async function recognise() {
  const { entry, model } = await ready;
  const list = document.querySelector("ol");
  if (state === EMPTY) {
    list.replaceChildren();
    showStatus("Draw one character.");
    return;
  }
  const pixels = modelInput(model.size);
  const ranked = await model.rank(pixels);
  const latency = duration(await model.time(pixels, 12));
  list.replaceChildren(...ranked.slice(0, CANDIDATES).map(([index, score]) => candidate(entry.labels[index], score)));
  if (!ranked.length) showStatus("No ink found.");
  else showStatus(`${ranked[0][1] < entry.unsureBelow ? "Unsure. " : ""}Read in ${latency} on this device.`);
}

let recognitions = recognise();

function show(next) {
  state = next;
  drawingPointer = null;
  paint();
  recognitions = recognitions.then(recognise, recognise); // One at a time, so the last answer is of the last state.
}

function change(next) {
  earlier.push(state);
  show(next);
}

function position(event) {
  const box = pad.getBoundingClientRect();
  return [(event.clientX - box.left) / box.width, (event.clientY - box.top) / box.height];
}

pad.onpointerdown = (event) => {
  if (drawingPointer !== null || event.button !== 0) return;
  drawingPointer = event.pointerId;
  pad.setPointerCapture(drawingPointer);
  earlier.push(state);
  state = { strokes: [...state.strokes, [position(event)]], photo: null };
  paint();
};
pad.onpointermove = (event) => {
  if (event.pointerId !== drawingPointer) return;
  state.strokes.at(-1).push(position(event));
  paint();
};
pad.onpointerup = pad.onpointercancel = (event) => {
  if (event.pointerId === drawingPointer) show(state);
};
// Otherwise a quick stroke counts as a fling, and Chromium swallows the next tap on a button.
pad.addEventListener("touchmove", (event) => event.preventDefault(), { passive: false });
pad.oncontextmenu = (event) => event.preventDefault();
undo.onclick = () => show(earlier.pop());
clear.onclick = () => change(EMPTY);
usePhoto.onclick = () => picker.click();
picker.onchange = async () => {
  const [file] = picker.files;
  if (!file) return;
  const image = Object.assign(new Image(), { src: URL.createObjectURL(file) });
  try {
    await image.decode();
    change({ strokes: [], photo: flattened(image) });
  } catch {
    showStatus(`This browser cannot open ${file.name} as a picture.`);
  } finally {
    URL.revokeObjectURL(image.src);
    picker.value = "";
  }
};
