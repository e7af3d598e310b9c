// The service worker. /sw.js serves it with RELEASE in front. It caches the offline page and its files, and nothing else.
const CACHE = `steelqa-${RELEASE.version}`;
const SLOW_MS = 6000;
const GATEWAY_FAILURES = [502, 503, 504];
const pageIn = (language) => `${RELEASE.page}?language=${language}`;

async function install() {
  const cache = await caches.open(CACHE);
  // A redirect is an expired login. The install then fails, and the last release stays in use.
  const fresh = (address) => new Request(address, { cache: "no-cache", redirect: "error" });
  await cache.addAll([...RELEASE.languages.map(pageIn), ...RELEASE.files].map(fresh));
  await self.skipWaiting();
}

async function activate() {
  for (const name of await caches.keys()) {
    if (name.startsWith("steelqa-") && name !== CACHE) await caches.delete(name);
  }
  await self.clients.claim();
}

const cached = (address) => caches.match(address, { cacheName: CACHE, ignoreVary: true });

async function offlinePage(request, url) {
  const asked = url.searchParams.get("language");
  return (await cached(pageIn(RELEASE.languages.includes(asked) ? asked : RELEASE.languages[0]))) ?? fetch(request);
}

// A weak signal hangs instead of failing. A page that is merely slow is told apart by the health check.
async function pageOrOffline(request) {
  let timer;
  const silence = new Promise((_resolve, reject) => {
    const probe = () => fetch(RELEASE.health, { signal: AbortSignal.timeout(SLOW_MS) }).catch(reject);
    timer = setTimeout(probe, SLOW_MS);
  });
  const answer = await Promise.race([fetch(request), silence]).catch(() => null);
  clearTimeout(timer);
  if (answer && !GATEWAY_FAILURES.includes(answer.status)) return answer;
  if (await cached(pageIn(RELEASE.languages[0]))) return Response.redirect(RELEASE.page);
  return answer ?? Response.error();
}

// Other pages share some of these files, and must get the server's present ones.
async function file({ request, clientId }, url) {
  const client = await self.clients.get(clientId);
  const isForOfflinePage = !client || new URL(client.url).pathname === RELEASE.page;
  return (isForOfflinePage && (await cached(url.pathname))) || fetch(request);
}

self.addEventListener("install", (event) => event.waitUntil(install()));
self.addEventListener("activate", (event) => event.waitUntil(activate()));
self.addEventListener("fetch", (event) => {
  const { request } = event;
  const url = new URL(request.url);
  // A form that fails to post is left to the browser, which can post it again.
  if (request.method !== "GET" || url.origin !== location.origin) return;
  if (request.mode === "navigate") {
    event.respondWith(url.pathname === RELEASE.page ? offlinePage(request, url) : pageOrOffline(request));
  } else if (RELEASE.files.includes(url.pathname)) {
    event.respondWith(file(event, url));
  }
});
