// Cuts the hints, and the weights and ligatures that the site never shows, out of its fonts, since a first verdict waits for them.

import { readFile } from "node:fs/promises";
import subsetFont from "subset-font";

/** No character is dropped. */
const CHARACTERS = String.fromCharCode(...Array.from({ length: 0x2c00 }, (_, code) => code));

/** @type {import("esbuild").Plugin} */
export const slimFonts = {
  name: "slim fonts",
  setup(build) {
    build.onLoad({ filter: /\.woff2$/ }, async ({ path }) => {
      const isVariable = path.includes("-wght-");
      const cut = isVariable ? { variationAxes: { wght: { min: 400, max: 700 } } } : { noLayoutClosure: true };
      const options = { targetFormat: /** @type {const} */ ("woff2"), noHinting: true, ...cut };
      return { contents: await subsetFont(await readFile(path), CHARACTERS, options), loader: "file" };
    });
  },
};
