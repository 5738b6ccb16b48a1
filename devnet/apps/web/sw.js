// @ts-check
// Keeps one export of the app, whole, for use with no network. A new export is stored beside it before it takes over.

/**
 * The export fills this in.
 * @type {{version: string, isPad: boolean, files: Record<string, {bytes: number, sha256: string}>}}
 */
const EXPORT = JSON.parse("{}");
const worker = /** @type {any} */ (self);
// Each run of `devnet pad` has a new address, and replaces the run before.
const FAMILY = `devnet ${EXPORT.isPad ? "pad" : worker.registration.scope} `;
const CACHE = `${FAMILY}${EXPORT.version} ${worker.registration.scope}`;
const BUILD = new URL(location.href).searchParams.get("build") ?? "";
const NAMES = Object.keys(EXPORT.files).filter((name) => !name.includes("/wasm/") || name.startsWith(BUILD));

/** @param {object} message */
async function tell(message) {
  for (const client of await worker.clients.matchAll({ includeUncontrolled: true, type: "window" })) {
    if (client.url.startsWith(worker.registration.scope)) client.postMessage(message);
  }
}

/** @param {Cache} cache @param {string} name @param {(bytes: number) => void} count */
async function store(cache, name, count) {
  const response = await fetch(name, { cache: "no-cache" });
  if (!response.ok || !response.body) throw new Error(`the server answered ${response.status}`);
  const stream = response.body.getReader();
  const parts = [];
  for (let part = await stream.read(); !part.done; part = await stream.read()) {
    parts.push(part.value);
    count(part.value.length);
  }
  const content = await new Blob(parts).arrayBuffer();
  const digest = [...new Uint8Array(await crypto.subtle.digest("SHA-256", content))].map((byte) =>
    byte.toString(16).padStart(2, "0"),
  );
  // Some hosts add their own lines to a page.
  if (digest.join("") !== EXPORT.files[name].sha256 && name !== "index.html")
    throw new Error("it belongs to another export");
  await cache.put(name, new Response(content, { headers: response.headers }));
}

async function install() {
  const progress = { done: 0, total: NAMES.reduce((total, name) => total + EXPORT.files[name].bytes, 0) };
  const isWhole = await caches.match("whole", { cacheName: CACHE });
  const cache = await caches.open(CACHE);
  const outcomes = await Promise.allSettled(
    NAMES.map((name) =>
      store(cache, name, (bytes) => {
        tell({ progress: { ...progress, done: (progress.done += bytes) } });
      }),
    ),
  );
  const failed = outcomes.find((outcome) => outcome.status === "rejected");
  if (!failed) return cache.put("whole", new Response());
  if (!isWhole) await caches.delete(CACHE);
  throw failed.reason;
}

async function dropOtherExports() {
  for (const name of await caches.keys()) if (name.startsWith(FAMILY) && name !== CACHE) await caches.delete(name);
}

async function activate() {
  await dropOtherExports();
  await worker.clients.claim();
}

// The old worker stays until its tabs close, and serves this export. In Chromium, a request can stall a handover.
async function update() {
  await dropOtherExports();
  await tell({ isUpdated: true });
}

/** The oldest that is stored, whichever worker brought it. */
async function exportInUse() {
  const names = await caches.keys();
  return names.find((name) => name.startsWith(FAMILY) && name.endsWith(worker.registration.scope)) ?? CACHE;
}

/** @param {Request} request */
async function answer(request) {
  const address = request.url.replace(/[?#].*/, "").replace(/\/$/, "/index.html");
  return (await caches.match(address, { cacheName: await exportInUse() })) ?? fetch(request);
}

addEventListener("install", (/** @type {any} */ event) => event.waitUntil(install()));
addEventListener("activate", (/** @type {any} */ event) => event.waitUntil(activate()));
// A stored app whose worker can serve only its own export asks for a handover.
addEventListener("message", (/** @type {any} */ event) =>
  event.waitUntil(event.data === "update" ? update() : worker.skipWaiting()),
);
addEventListener("fetch", (/** @type {any} */ event) => {
  if (event.request.method === "GET" && event.request.url.startsWith(worker.registration.scope))
    event.respondWith(answer(event.request));
});
