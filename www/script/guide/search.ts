// The search of the guide. Its text is fetched when the reader first turns to it.

import MiniSearch, { type SearchResult } from "minisearch";

const MOST_SHOWN = 8;
const EXCERPT_LENGTH = 130;

async function load(root: URL) {
  const index = new MiniSearch({
    fields: ["title", "heading", "text"],
    storeFields: ["part", "title", "heading", "text"],
    searchOptions: {
      boost: { heading: 3, title: 2 },
      prefix: true,
      combineWith: "AND",
      fuzzy: (term) => term.length > 4 && 1,
    },
  });
  index.addAll(await (await fetch(new URL("search.json", root))).json());
  return index;
}

function element(tag: string, text: string) {
  return Object.assign(document.createElement(tag), { textContent: text });
}

function entry({ id, part, title, heading, text, terms }: SearchResult, root: URL) {
  const start = text.lastIndexOf(" ", Math.max(0, text.toLowerCase().indexOf(terms[0]) - 30)) + 1;
  const link = Object.assign(document.createElement("a"), { href: new URL(id, root).href });
  link.append(
    element("b", heading),
    element("small", heading === title ? part : `${part}: ${title}`),
    element("span", `${start ? "…" : ""}${text.slice(start, start + EXCERPT_LENGTH).trim()}…`),
  );
  return link;
}

export function offerSearch(box: HTMLElement, root: URL) {
  const field = box.querySelector("input") as HTMLInputElement;
  const found = box.querySelector(".found") as HTMLElement;
  let index: Promise<MiniSearch | undefined> | undefined;
  const show = async () => {
    index ??= load(root).catch(() => undefined);
    const loaded = await index;
    if (!loaded) index = undefined;
    const entries = (loaded?.search(field.value) ?? []).slice(0, MOST_SHOWN).map((result) => entry(result, root));
    const instead = loaded ? "No page has all these words." : "The search could not be loaded.";
    found.replaceChildren(...(entries.length ? entries : [element("p", instead)]));
    found.hidden = !field.value.trim();
  };
  field.addEventListener("focus", show);
  field.addEventListener("input", show);
  box.addEventListener("keydown", (event) => {
    const stops = [field, ...found.querySelectorAll("a")];
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) {
      event.preventDefault();
      stops[stops.indexOf(event.target as HTMLAnchorElement) + step]?.focus();
    } else if (event.key === "Enter" && event.target === field && !found.hidden) {
      stops[1]?.click();
    } else if (event.key === "Escape") {
      field.value = "";
      field.focus();
      found.hidden = true;
    }
  });
  for (const type of ["click", "focusin"]) {
    addEventListener(type, ({ target }) => {
      if (target !== field && (type === "click" || !box.contains(target as Node))) found.hidden = true;
    });
  }
}
