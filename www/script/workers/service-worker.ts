// Keeps one whole release for offline use. A release's files lie in a folder named by their hash, so the page of one
// release can never meet the worker of another.

declare const self: ServiceWorkerGlobalScope;
/** Both filled in by scripts/assemble.js. */
declare const RELEASE: string;
declare const FILES: string[];

/** A host that has not answered by now is taken to be down. */
const PATIENCE_MS = 3_000;

// Other copies of the site may share this origin, and with it the caches.
const prefix = `altl ${self.registration.scope} `;
const name = prefix + RELEASE;
const addresses = new Set(FILES.map((file) => new URL(file, self.registration.scope).href));

async function install() {
  const cache = await caches.open(name);
  const request = (file: string) => new Request(new URL(file, self.registration.scope), { cache: "no-cache" });
  const isNeeded = (file: string) =>
    ["index.html", "release-check.js"].includes(file) || file.startsWith(`${RELEASE}/`);
  await cache.addAll(FILES.filter(isNeeded).map(request));
  // A host may have deleted the others, such as the sample course page.
  await Promise.allSettled(FILES.filter((file) => !isNeeded(file)).map((file) => cache.add(request(file))));
  await self.skipWaiting();
}

async function activate() {
  const older = (await caches.keys()).filter((key) => key.startsWith(prefix) && key !== name);
  await Promise.all(older.map((key) => caches.delete(key)));
  await self.clients.claim();
}

/** With all of its body, since a host may also hang halfway. */
async function fetchWhole(request: Request) {
  const response = await fetch(request, { cache: "no-cache" });
  await response.clone().arrayBuffer();
  return response;
}

async function respond(request: Request, address: string) {
  const kept = await caches.match(address, { cacheName: name });
  if (!kept) return fetch(request);
  if (address.includes(`/${RELEASE}/`)) return kept;
  // The files outside the release's folder come from the host when it answers, so a new release shows at once.
  const late = new Promise<undefined>((resolve) => setTimeout(resolve, PATIENCE_MS));
  const fresh = await Promise.race([fetchWhole(request).catch(() => undefined), late]);
  // A copy, because a browser refuses to navigate to a response that was redirected.
  return fresh && fresh.status < 400 ? fresh : new Response(kept.body, kept);
}

self.addEventListener("install", (event) => event.waitUntil(install()));
self.addEventListener("activate", (event) => event.waitUntil(activate()));
self.addEventListener("fetch", (event) => {
  const { origin, pathname } = new URL(event.request.url);
  const address = origin + pathname.replace(/\/$/, "/index.html");
  if (event.request.method === "GET" && addresses.has(address)) event.respondWith(respond(event.request, address));
});

export {};
