// For scripts/benchmark: how long the simulator takes to answer a click on Random, on each example, as JSON.

import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { createServer } from "node:http";
import { parse } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "@playwright/test";
import sirv from "sirv";

const LONG_RUNS = ["tour-run", "sender", "peterson", "mutex", "milliseconds"];

/**
 * Runs in the page. A move counts from the click until its step is in the document and laid out.
 * @param {number} moves
 */
async function timeMoves(moves) {
  const random = [...document.querySelectorAll("button")].find((button) => button.textContent === "Random");
  const times = [];
  for (let step = 1; step <= moves && !random?.ariaDisabled; step++) {
    // As quick as a person clicks.
    await new Promise((later) => setTimeout(later, 150));
    const start = performance.now();
    await new Promise((shown) => {
      const observer = new MutationObserver(() => {
        if (document.querySelector("[data-step]")) shown(observer.disconnect());
      });
      observer.observe(document, { subtree: true, attributeFilter: ["data-step"] });
      random?.click();
    });
    document.body.getBoundingClientRect();
    times.push((performance.now() - start) / 1000);
  }
  return times;
}

const server = createServer(sirv(fileURLToPath(new URL("../dist", import.meta.url))));
await new Promise((listening) => server.listen(0, "127.0.0.1", () => listening(null)));
const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
const executablePath = process.env.CHROMIUM || execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
const browser = await chromium.launch({ executablePath, args: ["--disable-gpu"] });
const context = await browser.newContext();
const examples = readdirSync(new URL("../www/examples", import.meta.url)).map((file) => parse(file).name);
const rows = [];
for (const name of process.argv.length > 2 ? process.argv.slice(2) : examples) {
  const page = await context.newPage();
  await page.goto(`http://127.0.0.1:${port}/#example=${name}&view=simulator`);
  // A formula on its own and an exercise have no simulator.
  await page.locator("[data-step], [data-guarantee], [data-task]").first().waitFor();
  await page.locator(".spinner").first().waitFor({ state: "detached", timeout: 120_000 });
  if (await page.locator("[data-step]").count()) {
    rows.push({ name, seconds: await page.evaluate(timeMoves, LONG_RUNS.includes(name) ? 205 : 15) });
  }
  await page.close();
}
await browser.close();
server.close().closeAllConnections();
console.log(JSON.stringify(rows));
