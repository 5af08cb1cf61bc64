// Writes dist/ to the zip file that its argument names, as the folder altl/, with a note on hosting it.

import { readFileSync, writeFileSync } from "node:fs";
import { zipSync } from "fflate";
import { siteFiles } from "./site-files.js";

const NOTE = `Copy this folder to any web host, at any path, and open index.html there. It does not work from file://.
course.html shows how to embed the playground in your own pages; you may delete it, and this note.
`;

const [archive] = process.argv.slice(2);
const entries = siteFiles().map((file) => [`altl/${file}`, readFileSync(`dist/${file}`)]);
writeFileSync(archive, zipSync({ "altl/HOSTING.txt": Buffer.from(NOTE), ...Object.fromEntries(entries) }));
console.log(`${archive} holds the site`);
