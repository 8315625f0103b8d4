// Keeps the site for use offline. Folders are named by their content, so a kept file is never out of date.

// Filled in by build/site.mjs.
declare const FILES: string[];
declare const VERSION: string;

const worker = self as unknown as ServiceWorkerGlobalScope;
// One host may serve several playgrounds.
const PREFIX = `lanthorn ${worker.registration.scope} `;
const CACHE = PREFIX + VERSION;
const PAGE = new URL("index.html", worker.registration.scope).href;
const NOTICES = "LICENSES.txt";
const PATIENCE_MS = 3000;

// A new version takes over at once: the page that brought it in needs its files to restart Python.
worker.addEventListener("install", (event) => {
  const install = async () => {
    const cache = await caches.open(CACHE);
    await cache.addAll([
      new Request(PAGE, { cache: "no-cache" }),
      new Request(NOTICES, { cache: "no-cache" }),
      ...FILES,
    ]);
    await worker.skipWaiting();
  };
  event.waitUntil(install());
});

// A tab of an older version needs that version's files just as much, and the host no longer has them.
worker.addEventListener("activate", (event) => {
  const tidy = async () => {
    await worker.clients.claim();
    if ((await worker.clients.matchAll()).length > 1) return;
    const old = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
    // The one open tab may itself be of the last version.
    await Promise.all(old.slice(0, -1).map((name) => caches.delete(name)));
  };
  event.waitUntil(tidy());
});

worker.addEventListener("fetch", (event) => {
  const { origin, pathname } = new URL(event.request.url);
  const address = origin + pathname;
  if (address === PAGE || address === worker.registration.scope) event.respondWith(page(event.request));
  else event.respondWith(kept(address).then((response) => response ?? fetch(event.request)));
});

async function kept(address: string): Promise<Response | undefined> {
  const ours = await caches.match(address, { cacheName: CACHE, ignoreVary: true });
  return ours ?? caches.match(address, { ignoreVary: true });
}

/** The newest page if the host answers soon, and otherwise the one that goes with the kept files. */
async function page(request: Request): Promise<Response> {
  const tooSlow = new Promise<undefined>((resolve) => setTimeout(resolve, PATIENCE_MS));
  const fresh = await Promise.race([fetch(request).catch(() => undefined), tooSlow]);
  if (fresh && fresh.status < 400) return fresh;
  const old = await kept(PAGE);
  // Some hosts redirect index.html to its folder, and a navigation refuses a response that says so.
  return old ? new Response(old.body, old) : fetch(request);
}
