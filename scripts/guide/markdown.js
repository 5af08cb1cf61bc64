// One page of docs/ as HTML, with its models live, and as the sections that a search finds.

import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { deflateSync } from "node:zlib";
import Slugger from "github-slugger";
import MarkdownIt from "markdown-it";

/** @typedef {import("markdown-it").Token} Token */
/** @typedef {{ anchor: string, heading: string, level: number, text: string }} Section */

export const escaped = new MarkdownIt().utils.escapeHtml;

/** @param {string} link to a page of docs/, or to anything else */
export const published = (link) =>
  /^\w+:/.test(link) ? link : link.replace(/README\.md(?=#|$)/, "index.html").replace(/\.md(?=#|$)/, ".html");

/** @param {Token} inline */
export const plainText = (inline) =>
  (inline.children ?? []).map((part) => (part.type === "softbreak" ? " " : part.content)).join("");

/** @param {object} scene */
const packed = (scene) => `v1=${deflateSync(JSON.stringify(scene)).toString("base64url")}`;

/**
 * An exercise stands behind a link, so that its solutions never show.
 * @param {string} model
 * @param {string[]} words such as `mode=trr+f`
 * @param {string} playground
 */
function embed(model, words, playground) {
  const attributes = words.filter((word) => !/^(live$|file=)/.test(word)).map((word) => word.replace(/=(.*)/, '="$1"'));
  const content = /^task /m.test(model)
    ? `<a href="${playground}#${packed({ model, student: true })}">Open these tasks in the playground</a>`
    : `<pre><code>${escaped(model)}</code></pre>`;
  return `<${["altl-playground", ...attributes].join(" ")}>${content}</altl-playground>\n`;
}

/**
 * The fields of the link that opens a picture.
 * @param {string} file the scene that it was drawn from
 */
function sceneOf(file) {
  const { example, ...scene } = JSON.parse(readFileSync(file, "utf8"));
  if (!scene.edited) return `example=${example}`;
  return packed(example ? { model: readFileSync(`www/examples/${example}.altl`, "utf8"), ...scene } : scene);
}

/**
 * @param {string} file
 * @param {string} playground its address from this page
 */
function converter(file, playground) {
  const markdown = new MarkdownIt({ html: true });
  const { rules } = markdown.renderer;
  // The only HTML is the comments that the tests read.
  rules.html_block = (tokens, at) => (tokens[at].content.startsWith("<!--") ? "" : escaped(tokens[at].content));
  rules.html_inline = (tokens, at) => escaped(tokens[at].content);
  rules.table_open = () => '<div class="table" tabindex="0"><table>\n';
  rules.table_close = () => "</table></div>\n";
  rules.fence = (tokens, at) => {
    const { info, content } = tokens[at];
    const words = info.split(" ").slice(1);
    const name = words.find((word) => word.startsWith("file="))?.replace("file=", "");
    const caption = name ? `<p class="file">${escaped(name)}</p>\n` : "";
    if (words.includes("live")) return caption + embed(content, words, playground);
    return `${caption}<pre tabindex="0"><code>${escaped(content)}</code></pre>\n`;
  };
  rules.image = (tokens, at) => {
    const source = String(tokens[at].attrGet("src"));
    const image = `<span class="picture" tabindex="0"><img src="${source}" alt="${escaped(tokens[at].content)}"></span>`;
    const scene = join(dirname(file), source.replace(/\.\w+$/, ".json"));
    if (!existsSync(scene)) return image;
    return `${image}<a class="open" href="${playground}#${sceneOf(scene)}" target="_blank">Open it in the playground</a>`;
  };
  return markdown;
}

/**
 * Headings get the anchors that GitHub gives them, so that one link serves the repository and the site.
 * @param {string} file
 * @param {string} playground
 */
export function convert(file, playground) {
  const markdown = converter(file, playground);
  const tokens = markdown.parse(readFileSync(file, "utf8"), {});
  const slugger = new Slugger();
  /** @type {Section[]} */
  const sections = [];
  for (const [at, token] of tokens.entries()) {
    const section = sections[sections.length - 1];
    if (token.type === "heading_open") {
      const heading = plainText(tokens[at + 1]);
      const anchor = slugger.slug(heading);
      token.attrSet("id", anchor);
      sections.push({ anchor, heading, level: Number(token.tag[1]), text: "" });
    } else if (token.type === "inline" && tokens[at - 1].type !== "heading_open") {
      section.text += `${plainText(token)} `;
    }
    for (const link of token.children?.filter((part) => part.type === "link_open") ?? []) {
      link.attrSet("href", published(String(link.attrGet("href"))));
    }
  }
  return { html: markdown.renderer.render(tokens, markdown.options, {}), sections };
}
