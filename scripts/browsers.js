// The oldest browsers that the site supports, and what holds its styles to them. docs/how-to/host.md names them.

import { createRequire } from "node:module";
import { transform } from "lightningcss";
import postcss from "postcss";

const OLDEST = { chrome: [111, 0], firefox: [121, 0], safari: [16, 4] };
const oldest = Object.entries(OLDEST);

/** For esbuild, which rewrites newer syntax in a script, or refuses it. */
export const target = oldest.map(([name, version]) => name + version.join("."));

/** @type {import("@mdn/browser-compat-data").CompatData} */
const { css: features } = createRequire(import.meta.url)("@mdn/browser-compat-data");

/** Without these the page only looks a little different. */
const COSMETIC = ["scrollbar-width", "accent-color"];

/** @param {import("@mdn/browser-compat-data").Identifier | undefined} feature */
function isLacking(feature) {
  return oldest.some(([name, version]) => {
    const support = Object.entries(feature?.__compat?.support ?? {}).find(([browser]) => browser === name)?.[1];
    const hasIt = [support ?? []].flat().some(({ version_added: added, version_removed: removed, flags }) => {
      return added && !removed && !flags && Number(added.replace("≤", "")) <= Number(version.join("."));
    });
    return support && !hasIt;
  });
}

/**
 * The properties, keywords, functions, selectors and at-rules that MDN's data says a supported browser lacks.
 * @param {string} css
 */
function lacking(css) {
  /** @type {Set<string>} */
  const found = new Set();
  /** @type {(group: import("@mdn/browser-compat-data").Identifier | undefined, names: string[] | null) => void} */
  const look = (group, names) => {
    for (const name of names ?? []) if (isLacking(group?.[name])) found.add(name);
  };
  postcss.parse(css).walk((node) => {
    if (node.type === "atrule") look(features["at-rules"], [node.name]);
    if (node.type === "rule") look(features.selectors, node.selector.match(/(?<=:)[\w-]+/g));
    if (node.type !== "decl" || COSMETIC.includes(node.prop)) return;
    if (node.parent?.some((other) => other.type === "decl" && other.prop === `-webkit-${node.prop}`)) return;
    look(features.properties, [node.prop]);
    look(features.properties[node.prop], node.value.match(/[a-z][\w-]+/g));
    for (const group of [features.types, features.types.color]) look(group, node.value.match(/[\w-]+(?=\()/g));
  });
  return [...found];
}

/**
 * Rewrites what those browsers lack, such as `light-dark()` and nesting, and throws if anything that they lack is left.
 * @param {string} css
 */
export function lowered(css) {
  const targets = Object.fromEntries(oldest.map(([name, [major, minor]]) => [name, (major << 16) | (minor << 8)]));
  const result = transform({ filename: "page.css", code: Buffer.from(css), minify: true, targets }).code.toString();
  const left = lacking(result);
  if (left.length) throw new Error(`The styles use what a supported browser lacks: ${left.join(", ")}`);
  return result;
}
