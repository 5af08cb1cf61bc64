// The frame of a page of the guide: the bar, the navigation, and the way on.

import { escaped, published } from "./markdown.js";

/** @typedef {import("./contents.js").Page} Page */

const MOON = "M13.5 9.5A5.5 5.5 0 0 1 6.5 2.5a5.8 5.8 0 1 0 7 7z";

/**
 * @param {Page[]} pages
 * @param {Page} page
 * @param {string} root the guide's folder, as seen from this page
 * @param {ReturnType<typeof import("./markdown.js").convert>} converted
 */
export function layout(pages, page, root, { html, sections }) {
  /** @type {(to: Page, attributes?: string, label?: string) => string} */
  const link = (to, attributes = "", label = "") =>
    `<a href="${root}${published(to.file)}"${attributes}>${label}${escaped(to.title)}</a>`;
  const headings = sections.filter(({ level }) => level === 2 && page !== pages[0]);
  const within = headings.map(({ anchor, heading }) => `<li><a href="#${anchor}">${escaped(heading)}</a></li>`);
  /** @param {Page} to */
  const item = (to) =>
    to === page ? `<li>${link(to, ' aria-current="page"')}<ul>${within.join("")}</ul></li>` : `<li>${link(to)}</li>`;
  /** @param {string} part */
  const list = (part) => {
    const items = pages.filter((to) => to.part === part).map(item);
    return `${part && `<h2>${escaped(part)}</h2>`}<ul>${items.join("")}</ul>`;
  };
  const [previous, next] = [-1, 1].map((step) => pages[pages.indexOf(page) + step]);
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escaped(page.title)}${page.part && " · altl"}</title>
<link rel="icon" href="${root}icon.svg">
<link rel="stylesheet" href="${root}guide.css">
<script src="${root}guide.js"></script>
<script src="${root}../embed.js" defer></script>
</head>
<body>
<a class="skip" href="#text">Skip to the text</a>
<header>
<a class="brand" href="${root}index.html"><img src="${root}icon.svg" alt="">altl guide</a>
<div class="search" role="search">
<input type="search" aria-label="Search the guide" placeholder="Search" autocomplete="off">
<div class="found" aria-live="polite" hidden></div>
</div>
<button class="menu" aria-expanded="false" aria-controls="contents">Contents</button>
<button class="theme" aria-label="Switch between light and dark"><svg viewBox="0 0 16 16" aria-hidden="true"><path d="${MOON}"/></svg></button>
<a class="playground" href="${root}../index.html">Playground</a>
</header>
<nav id="contents" aria-label="Contents">${[...new Set(pages.map(({ part }) => part))].map(list).join("\n")}</nav>
<main id="text">
${html}<nav class="onward" aria-label="Previous and next page">
${previous ? link(previous, ' rel="prev"', "<small>Previous</small> ") : ""}
${next ? link(next, ' rel="next"', "<small>Next</small> ") : ""}
</nav>
</main>
</body>
</html>
`;
}
