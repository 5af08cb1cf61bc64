// For scripts/benchmark: opens each model that standard input lists in Chromium, and prints the page's own timings.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { fileURLToPath } from "node:url";
import { deflateSync } from "node:zlib";
import { chromium } from "@playwright/test";
import sirv from "sirv";

/** @type {{ model: string, guarantee: string, mode: string }[]} */
const cases = JSON.parse(readFileSync(0, "utf8"));
const server = createServer(sirv(fileURLToPath(new URL("../dist", import.meta.url))));
await new Promise((listening) => server.listen(0, "127.0.0.1", () => listening(null)));
const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
const executablePath = process.env.CHROMIUM || execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
const browser = await chromium.launch({ executablePath, args: ["--disable-gpu"] });

// One page for all of them, as in a visit: only the hash changes.
const page = await browser.newPage();
await page.goto(`http://127.0.0.1:${port}/`);
await page.locator("[data-verdict]").waitFor();
const results = [];
for (const { model, guarantee, mode } of cases) {
  /** @param {object} scene */
  const open = (scene) =>
    page.goto(`http://127.0.0.1:${port}/#v1=${deflateSync(JSON.stringify(scene)).toString("base64url")}`);
  // In between, so that the last result cannot pass for this one.
  await open({ model: "true" });
  await page.locator('[data-guarantee="formula"][data-verdict]').waitFor();
  await open({ model, mode, seconds: 60 });
  const card = page.locator(`[data-guarantee="${guarantee}"][data-verdict]`);
  await card.waitFor({ timeout: 90_000 });
  const seconds = Number(await card.locator("[data-seconds]").first().getAttribute("data-seconds"));
  results.push({ verdict: await card.getAttribute("data-verdict"), seconds });
}
await browser.close();
server.close();
console.log(JSON.stringify(results));
