// Writes the pages of docs/, their pictures and the text for the search into a folder of the site.

import { cpSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { siteFiles } from "../site-files.js";
import { contents } from "./contents.js";
import { layout } from "./layout.js";
import { convert, published } from "./markdown.js";

/** @param {string} folder */
export function publishGuide(folder) {
  const pages = contents();
  const files = siteFiles("docs");
  const unlisted = files.find((file) => file.endsWith(".md") && !pages.some((page) => page.file === file));
  if (unlisted) throw new Error(`docs/README.md does not list ${unlisted}`);
  const searched = pages.flatMap((page) => {
    const root = "../".repeat(page.file.split("/").length - 1);
    const converted = convert(`docs/${page.file}`, `${root}../index.html`);
    const address = published(page.file);
    mkdirSync(dirname(`${folder}/${address}`), { recursive: true });
    writeFileSync(`${folder}/${address}`, layout(pages, page, root, converted));
    const { part, title } = page;
    return converted.sections.map(({ anchor, heading, text }) => ({
      id: `${address}#${anchor}`,
      part,
      title,
      heading,
      text,
    }));
  });
  // The first page only lists the others.
  writeFileSync(`${folder}/search.json`, JSON.stringify(searched.filter(({ part }) => part)));
  for (const file of files.filter((file) => file.endsWith(".svg"))) cpSync(`docs/${file}`, `${folder}/${file}`);
  cpSync("www/icon.svg", `${folder}/icon.svg`);
}
