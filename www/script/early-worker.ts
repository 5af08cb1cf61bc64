// Starts the worker while the page is still loading. src/page/jobs/runner.rs takes it over.

const worker = new Worker(document.currentScript?.dataset.worker ?? "");
const early = Object.assign(globalThis, { earlyWorker: worker as Worker | undefined, isEarlyWorkerReady: false });
worker.onmessage = () => {
  early.isEarlyWorkerReady = true;
};
// The page then starts another, and reports what goes wrong with that.
worker.onerror = () => {
  early.earlyWorker = undefined;
};

export {};
