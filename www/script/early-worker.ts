// Starts the page's worker while the page itself is still loading. src/page/workers/handle.rs takes it over.

declare global {
  var altlWorker: { worker: Worker; isReady: boolean } | null | undefined;
}

// The page sets it to null if it got there first.
if (globalThis.altlWorker === undefined && document.currentScript instanceof HTMLScriptElement) {
  const early = { worker: new Worker(new URL("start-worker.js", document.currentScript.src)), isReady: false };
  globalThis.altlWorker = early;
  early.worker.addEventListener("message", () => Object.assign(early, { isReady: true }), { once: true });
  early.worker.addEventListener("error", () => Object.assign(globalThis, { altlWorker: null }), { once: true });
}

export {};
