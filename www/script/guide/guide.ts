// The script of the guide's pages. It runs before they are drawn, so that a dark page never flashes white.

import { offerSearch } from "./search.ts";
import { applyTheme, switchTheme } from "./theme.ts";

const root = new URL(".", (document.currentScript as HTMLScriptElement).src);
/** The copy for offline use would compete with the page's own examples for the network. */
const OFFLINE_COPY_MS = 4_000;

applyTheme();

addEventListener("DOMContentLoaded", () => {
  applyTheme();
  offerSearch(document.querySelector(".search") as HTMLElement, root);
  document.querySelector(".theme")?.addEventListener("click", switchTheme);
  const menu = document.querySelector(".menu") as HTMLElement;
  const showMenu = (isShown: boolean) => menu.setAttribute("aria-expanded", String(isShown));
  menu.addEventListener("click", () => showMenu(menu.getAttribute("aria-expanded") === "false"));
  addEventListener("hashchange", () => showMenu(false));
  const contents = document.getElementById("contents") as HTMLElement;
  contents.scrollTop = (contents.querySelector<HTMLElement>("[aria-current]")?.offsetTop ?? 0) - innerHeight / 2;
  // Without the copy, the guide still works while the host answers.
  setTimeout(
    () => navigator.serviceWorker?.register(new URL("../service-worker.js", root)).catch(() => {}),
    OFFLINE_COPY_MS,
  );
});

// Another tab, or a page that Back has left, may have switched it.
addEventListener("storage", applyTheme);
addEventListener("pageshow", applyTheme);
