// Makes the site of index.html, the compiled page and workers, the files in www/, the guide, and the notices of everything bundled.

import { createHash } from "node:crypto";
import { cpSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { lowered, target } from "./browsers.js";
import { slimFonts } from "./fonts.js";
import { publishGuide } from "./guide/publish.js";
import { notices } from "./notices.js";
import { siteFiles } from "./site-files.js";

// Trunk owns dist/ while it runs, and so has the site made elsewhere.
const site = process.argv.includes("--for-trunk") ? "target/site" : "dist";
const staging = `${site}/RELEASE`;
const common = { bundle: true, minify: true, target, logLevel: /** @type {const} */ ("warning") };

rmSync(site, { recursive: true, force: true });
cpSync("target/bindings", staging, { recursive: true });
for (const bindings of ["worker", "reader"].map((name) => `${staging}/${name}.js`)) {
  await build({ ...common, bundle: false, entryPoints: [bindings], outfile: bindings, allowOverwrite: true });
}
// No page has a script inline, so that a host's content security policy can forbid those.
const stdin = { contents: 'import start from "./app.js"; start();', resolveDir: "target/bindings" };
await build({ ...common, stdin, format: "esm", outfile: `${staging}/app.js` });
await build({ ...common, entryPoints: ["www/script/early-worker.ts"], outdir: staging });
cpSync("www/icon.svg", `${staging}/icon.svg`);
for (const page of ["course.html", "exercises.html"]) cpSync(`www/${page}`, `${site}/${page}`);
cpSync("index.html", `${site}/index.html`);
for (const file of readdirSync("www/examples").filter((name) => name.startsWith("exercise-"))) {
  cpSync(`www/examples/${file}`, `${site}/exercises/${file}`);
}
await build({ ...common, entryPoints: ["www/script/embed.ts", "www/script/release-check.ts"], outdir: site });
await build({ ...common, minify: false, entryPoints: ["www/script/score.ts"], outdir: `${site}/exercises` });
for (const name of ["worker", "reader"]) {
  // One file with its bindings, which saves a round trip.
  const bindings = `${staging}/${name}.js`;
  await build({
    ...common,
    entryPoints: ["www/script/workers/start-worker.ts"],
    banner: { js: readFileSync(bindings, "utf8") },
    define: { MODULE: JSON.stringify(`${name}_bg.wasm`) },
    outfile: bindings,
  });
}
const { metafile } = await build({
  ...common,
  entryPoints: { editor: "www/script/page.ts", page: "www/styles/page.css" },
  globalName: "altl",
  loader: { ".woff2": "file" },
  plugins: [slimFonts],
  metafile: true,
  outdir: staging,
});
// The guide has its own copy of all it needs, so that a page that a browser has kept outlives the next release.
publishGuide(`${site}/guide`);
const guide = await build({
  ...common,
  entryPoints: ["www/script/guide/guide.ts", "www/styles/guide.css"],
  entryNames: "[name]",
  loader: { ".woff2": "file" },
  plugins: [slimFonts],
  metafile: true,
  outdir: `${site}/guide`,
});
for (const styles of [`${staging}/page.css`, `${site}/guide/guide.css`]) {
  writeFileSync(styles, lowered(readFileSync(styles, "utf8")));
}
writeFileSync(`${staging}/notices.txt`, notices(Object.keys({ ...metafile.inputs, ...guide.metafile.inputs })));

const hash = createHash("sha256");
for (const file of siteFiles(site)) hash.update(file).update(readFileSync(`${site}/${file}`));
const release = `release-${hash.digest("hex").slice(0, 12)}`;

writeFileSync(`${site}/index.html`, readFileSync(`${site}/index.html`, "utf8").replaceAll("RELEASE", release));
renameSync(staging, `${site}/${release}`);

const define = { RELEASE: JSON.stringify(release), FILES: JSON.stringify(siteFiles(site)) };
await build({ ...common, entryPoints: ["www/script/workers/service-worker.ts"], define, outdir: site });
console.log(`${site}/ holds ${release}`);
