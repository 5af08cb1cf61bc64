// Loads src/bin/worker.rs or reader.rs, and tells the page if that fails.

/** Both supplied by scripts/assemble.js. */
declare function wasm_bindgen(options: { module_or_path: string }): Promise<unknown>;
declare const MODULE: string;

wasm_bindgen({ module_or_path: MODULE }).catch(reportError);

export {};
