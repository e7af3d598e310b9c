// What the device remembers between pages, and the service worker's registration.
export const language = document.documentElement.lang;
export const canWorkOffline = "serviceWorker" in navigator && "locks" in navigator;

export function recall(name) {
  return JSON.parse(localStorage.getItem(`steelqa-${name}`));
}

export function remember(name, value) {
  try {
    localStorage.setItem(`steelqa-${name}`, JSON.stringify(value));
  } catch {
    // With a full store, no value is safer than the last one: it may be another user's name.
    localStorage.removeItem(`steelqa-${name}`);
  }
}

/** Resolves once the offline page is cached, and fails if it could not be. */
export async function installOfflinePage() {
  const registration = await navigator.serviceWorker.register("/sw.js");
  const worker = registration.active ?? registration.waiting ?? registration.installing;
  while (worker.state !== "activated") {
    if (worker.state === "redundant") throw new Error("The offline page was not cached.");
    await new Promise((resolve) => worker.addEventListener("statechange", resolve, { once: true }));
  }
}
