// Loads src/bin/worker.rs, and tells the page if that fails.

declare function wasm_bindgen(options: { module_or_path: string }): Promise<unknown>;

importScripts("worker.js");
wasm_bindgen({ module_or_path: "worker_bg.wasm" }).catch(reportError);

export {};
