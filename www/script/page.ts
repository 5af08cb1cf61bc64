// What the page's Rust calls, as the global `altl`.

export { copy } from "./clipboard.ts";
export { Editor } from "./editor.ts";
export { downloadPng } from "./png.ts";
