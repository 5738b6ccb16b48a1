// A devnet .tflite in LiteRT.js.
import { loadAndCompile, loadLiteRt, Tensor } from "./litert/core/dist/index.js";

let runtime;

export async function download(name) {
  const response = await fetch(name);
  if (!response.ok) throw new Error(`${name}: ${response.status} ${response.statusText}`);
  return response;
}

export async function loadModel(entry) {
  await (runtime ??= loadLiteRt("./litert/core/wasm/"));
  const content = new Uint8Array(await (await download(entry.file)).arrayBuffer());
  const started = performance.now();
  const compiled = await loadAndCompile(content, { accelerator: "wasm" });
  const loadMs = performance.now() - started;
  const shape = [...compiled.getInputDetails()[0].shape];

  async function withInput(pixels, use) {
    const input = new Tensor(pixels, shape);
    try {
      return await use(input);
    } finally {
      input.delete();
    }
  }

  return {
    height: shape[1],
    width: shape[2],
    loadMs,

    // Classes from the likeliest down, as [index, score]. None for a picture without ink.
    rank: (pixels) => withInput(pixels, async (input) => {
      const [output] = await compiled.run(input);
      const scores = [...output.toTypedArray()];
      output.delete();
      const hasInk = pixels.some(Boolean) && scores.some(Boolean);
      return hasInk ? [...scores.entries()].sort((a, b) => b[1] - a[1]) : [];
    }),

    // A line's labels: the best of each step, without repeats, and without label 0, which is the blank.
    spell: (pixels) => withInput(pixels, async (input) => {
      const [output] = await compiled.run(input);
      const scores = output.toTypedArray().slice();
      output.delete();
      const best = [];
      for (let at = 0; at < scores.length; at += entry.labels.length) {
        const step = scores.subarray(at, at + entry.labels.length);
        best.push(step.indexOf(Math.max(...step)));
      }
      return best.filter((label, index) => label && label !== best[index - 1]);
    }),

    // Microseconds a call, over a batch of calls: a browser's clock may tick only once a millisecond.
    time: (pixels, milliseconds) => withInput(pixels, async (input) => {
      const started = performance.now();
      let calls = 0;
      do {
        (await compiled.run(input))[0].delete();
        calls += 1;
      } while (performance.now() - started < milliseconds);
      return (performance.now() - started) * 1000 / calls;
    }),
  };
}

export function element(name, ...children) {
  const made = document.createElement(name);
  made.append(...children);
  return made;
}

export function showStatus(message) {
  document.querySelector("#status").textContent = message;
}

export function duration(microseconds) {
  return microseconds < 1000 ? `${microseconds.toFixed(0)} µs` : `${(microseconds / 1000).toFixed(1)} ms`;
}
