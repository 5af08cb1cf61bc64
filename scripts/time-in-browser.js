// For scripts/benchmark: checks each model that standard input lists in Chromium, and prints the page's own timings.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { fileURLToPath } from "node:url";
import { deflateSync } from "node:zlib";
import { chromium } from "@playwright/test";
import sirv from "sirv";

/** @typedef {import("@playwright/test").Page} Page */
/** @typedef {{ model: string, guarantee: string, mode: string }} Case */
/** @typedef {{ verdict?: string, seconds: number }} Timing */

const VISITS = 3;

/** @type {Case[]} */
const cases = JSON.parse(readFileSync(0, "utf8"));
const server = createServer(sirv(fileURLToPath(new URL("../dist", import.meta.url))));
await new Promise((listening) => server.listen(0, "127.0.0.1", () => listening(null)));
const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
const executablePath = process.env.CHROMIUM || execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
const browser = await chromium.launch({ executablePath, args: ["--disable-gpu"] });

/** @type {(page: Page, model: string, mode: string) => Promise<unknown>} */
function open(page, model, mode) {
  const scene = deflateSync(JSON.stringify({ model, mode, seconds: 60 })).toString("base64url");
  return page.goto(`http://127.0.0.1:${port}/#v1=${scene}`);
}

/**
 * Waits without polling, which would take a core from the check that is being timed.
 * @type {(page: Page, guarantee: string) => Promise<Timing>}
 */
const timing = (page, guarantee) =>
  page.evaluate(
    (selector) =>
      new Promise((resolve, reject) => {
        const look = () => {
          const card = /** @type {HTMLElement | null} */ (document.querySelector(selector));
          const seconds = card?.querySelector("[data-seconds]")?.getAttribute("data-seconds");
          if (!seconds) return;
          observer.disconnect();
          resolve({ verdict: card?.dataset.verdict, seconds: Number(seconds) });
        };
        const observer = new MutationObserver(look);
        observer.observe(document, { subtree: true, childList: true, attributeFilter: ["data-verdict"] });
        setTimeout(() => reject(new Error(`nothing matches ${selector}`)), 150_000);
        look();
      }),
    `[data-guarantee="${guarantee}"][data-verdict]`,
  );

/** One visit, in which each model is pasted over a trivial one, so that the last result cannot pass for the next. */
async function pasteEach() {
  const page = await browser.newPage();
  const timings = [];
  for (const { model, guarantee, mode } of cases) {
    await open(page, `guarantee trivial${timings.length}: true;`, mode);
    await timing(page, `trivial${timings.length}`);
    await page.getByRole("textbox", { name: "Model" }).press("ControlOrMeta+a");
    await page.keyboard.insertText(model);
    timings.push(await timing(page, guarantee));
  }
  await page.close();
  return timings;
}

/** A new profile for each model, so that nothing is cached or compiled yet. */
async function openEach() {
  const timings = [];
  for (const { model, guarantee, mode } of cases) {
    const page = await browser.newPage();
    await open(page, model, mode);
    timings.push(await timing(page, guarantee));
    await page.close();
  }
  return timings;
}

/** @type {Timing[][]} */
const visits = [];
while (visits.length < VISITS) visits.push(await pasteEach());
const opened = await openEach();
await browser.close();
server.close();
console.log(JSON.stringify(opened.map((first, index) => ({ first, pasted: visits.map((visit) => visit[index]) }))));
