// The pages of the guide, in the order and the parts that the lists of docs/README.md give them.

import { readFileSync } from "node:fs";
import MarkdownIt from "markdown-it";
import { plainText } from "./markdown.js";

/** @typedef {{ file: string, title: string, part: string }} Page */

/** @returns {Page[]} */
export function contents() {
  const tokens = new MarkdownIt().parse(readFileSync("docs/README.md", "utf8"), {});
  const pages = [{ file: "README.md", title: "The altl guide", part: "" }];
  let part = "";
  for (const [at, token] of tokens.entries()) {
    if (token.type === "heading_open") part = plainText(tokens[at + 1]);
    if (token.type !== "list_item_open") continue;
    const item = tokens[at + 2];
    pages.push({ file: String(item.children?.[0].attrGet("href")), title: plainText(item), part });
  }
  return pages;
}
