// @ts-check
// Put the app into the browser's own store, and offer a new export once all of it has arrived.
import { wasmBuild } from "../engine/loading.js";
import { label, labelled } from "./labels.js";
import { byId, problem } from "./page.js";

/** @param {import("./labels.js").Label} key */
function state(key) {
  byId("offline").dataset.label = key;
  labelled(byId("offline"));
}

/**
 * Whether it reaches this state, and is not given up before.
 * @param {ServiceWorker} worker
 * @param {string} wanted
 * @returns {Promise<boolean>}
 */
const reaches = (worker, wanted) =>
  new Promise((resolve) => {
    const look = () => [wanted, "redundant"].includes(worker.state) && resolve(worker.state === wanted);
    worker.addEventListener("statechange", look);
    look();
  });

/** @param {ServiceWorker | null} worker */
async function offerUpdate(worker) {
  if (!worker || !(await reaches(worker, "installed"))) return;
  const { scope } = await navigator.serviceWorker.ready;
  const stored = (await caches.keys()).filter((name) => name.endsWith(scope));
  // After an update, the worker goes on waiting while its export is in use.
  if (stored.length > 1) problem(label("newVersion"), () => worker.postMessage("update"), "update");
}

/**
 * Every open tab starts again, so that none runs old scripts with new models.
 * @param {MessageEvent} message
 */
function restartIfUpdated({ data }) {
  if (data.isUpdated) location.reload();
}

/**
 * On the first visit this is the download. If it fails, the app still runs from the network.
 * @param {(progress: import("../devnet.js").Progress) => void} onProgress
 */
export async function storeApp(onProgress) {
  if (!navigator.serviceWorker) return state("plainHttp");
  navigator.serviceWorker.addEventListener("message", restartIfUpdated);
  try {
    const registration = navigator.serviceWorker.controller && (await navigator.serviceWorker.ready);
    if (registration) {
      registration.onupdatefound = () => offerUpdate(registration.installing);
      offerUpdate(registration.waiting ?? registration.installing);
      registration.update().catch(() => {}); // There may be no network.
      return state("offline");
    }
    navigator.serviceWorker.onmessage = ({ data }) => data.progress && onProgress(data.progress);
    const { installing, waiting, active } = await navigator.serviceWorker.register(`sw.js?build=${await wasmBuild()}`);
    const worker = active ?? waiting ?? installing;
    state(worker && (await reaches(worker, "activated")) ? "offline" : "notOffline");
  } catch {
    state("notOffline");
  } finally {
    navigator.serviceWorker.onmessage = null;
  }
}
