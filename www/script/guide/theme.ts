// Light or dark: as the reader last chose, or else as the system has it.

const KEY = "altl.guide";

type Theme = "light" | "dark";

const asTheme = (word: unknown) => (word === "light" || word === "dark" ? word : undefined);

/** For as long as this page is open, where storage is blocked. */
let unstored: Theme | undefined;

function chosen() {
  try {
    return unstored ?? asTheme(JSON.parse(localStorage.getItem(KEY) ?? "{}").theme);
  } catch {
    return undefined;
  }
}

function choose(theme: Theme) {
  try {
    localStorage.setItem(KEY, JSON.stringify({ version: "1", theme }));
  } catch {
    unstored = theme;
  }
}

export function applyTheme() {
  const fromPlayground = asTheme(new URLSearchParams(location.search).get("theme"));
  if (fromPlayground) {
    choose(fromPlayground);
    history.replaceState(null, "", location.pathname + location.hash);
  }
  const theme = chosen();
  if (!theme) return;
  document.documentElement.dataset.theme = theme;
  for (const embed of document.querySelectorAll("altl-playground")) embed.setAttribute("theme", theme);
  for (const link of document.querySelectorAll<HTMLAnchorElement>("a.playground, a.open")) {
    const others = link.hash.split(/[#&]/).filter((field) => field && !field.startsWith("theme="));
    link.hash = [...others, `theme=${theme}`].join("&");
  }
}

export function switchTheme() {
  const isDark = chosen() ? chosen() === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  choose(isDark ? "light" : "dark");
  applyTheme();
}
