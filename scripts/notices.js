// The licences of the crates and npm packages in the site, read from the packages so that the list cannot go stale.

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";

/** @typedef {{ name: string, version: string, license: string, folder: string, source: string }} Package */

/** @param {string} command */
const cargo = (command) => execFileSync("cargo", command.split(" "), { encoding: "utf8", maxBuffer: 1 << 28 });

/** @returns {Package[]} */
function crates() {
  const target = "wasm32-unknown-unknown";
  const tree = cargo(`tree --locked --features web --target ${target} --edges normal,no-proc-macro --prefix none`);
  const linked = new Set(tree.split("\n").map((line) => line.split(" ", 2).join(" ")));
  /** @type {{ packages: (Package & { manifest_path: string })[] }} */
  const { packages } = JSON.parse(
    cargo(`metadata --locked --features web --filter-platform ${target} --format-version 1`),
  );
  return packages
    .filter(({ name, version }) => name !== "altl" && linked.has(`${name} v${version}`))
    .map((crate) => ({
      ...crate,
      folder: dirname(crate.manifest_path),
      source: `the crate ${crate.name} ${crate.version}, used unchanged`,
    }));
}

/**
 * @param {string[]} bundledFiles
 * @returns {Package[]}
 */
function npmPackages(bundledFiles) {
  const folders = new Set(bundledFiles.flatMap((file) => file.match(/^.*node_modules\/(?:@[^/]+\/)?[^/]+/) ?? []));
  return [...folders].map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
    return { name, version, license, folder, source: `the npm package ${name} ${version}` };
  });
}

/** @param {string[]} bundledFiles the inputs of the bundler */
export function notices(bundledFiles) {
  /** @type {Map<string, string[]>} */
  const usersOfText = new Map();
  const list = [...crates(), ...npmPackages(bundledFiles)].map(({ name, version, license, folder, source }) => {
    if (!license || license.split(" OR ").every((choice) => choice.includes("GPL"))) {
      throw new Error(`${name} cannot be bundled: its licence is ${license}`);
    }
    for (const file of readdirSync(folder, { withFileTypes: true })) {
      if (!file.isFile() || !/^(licen[cs]e|copying|copyright|notice)/i.test(file.name)) continue;
      const text = readFileSync(join(folder, file.name), "utf8").trim();
      usersOfText.set(text, [...(usersOfText.get(text) ?? []), name]);
    }
    return `${name} ${version}: ${license}. Source: ${source}.`;
  });
  const texts = [...usersOfText].map(([text, users]) => `Applies to: ${users.join(", ")}\n\n${text}`);
  const ours = ["LICENSE", "NOTICES.md"].map((file) => readFileSync(file, "utf8").trim());
  return `${[...ours, list.join("\n"), ...texts].join(`\n\n${"=".repeat(80)}\n\n`)}\n`;
}
