// For scripts/benchmark: the waits that a person feels on each site that the arguments name, as JSON.

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { chromium } from "@playwright/test";

/** @typedef {{ latency: number, bytesPerMs: number, slowdown: number }} Device */

const VISITS = 7;
/** The phone has Chromium's "fast 4G", and its page a quarter of the processor. Workers cannot be slowed. */
const DEVICES = {
  desktop: { latency: 0, bytesPerMs: Number.POSITIVE_INFINITY, slowdown: 1 },
  phone: { latency: 165, bytesPerMs: 1012, slowdown: 4 },
};
const PACKET_BYTES = 16_000;
/** @type {Record<string, string>} */
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".wasm": "application/wasm", ".css": "text/css" };

/**
 * The host holds its answers back itself, since the browser's throttling passes over what a service worker fetches.
 * @param {string} folder
 * @param {Device} device
 */
async function host(folder, { latency, bytesPerMs }) {
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" });
  const files = names.filter((name) => statSync(join(folder, name)).isFile());
  const zipped = new Map(files.map((name) => [`/${name}`, gzipSync(readFileSync(join(folder, name)))]));
  const line = { freeAt: 0, bytes: 0 };
  const server = createServer(async ({ url = "", headers }, response) => {
    const body = zipped.get(url);
    if (latency) await sleep(latency);
    if (!body || headers["if-none-match"]) return response.writeHead(body ? 304 : 404).end();
    const type = TYPES[extname(url)] ?? "application/octet-stream";
    response.writeHead(200, { "content-type": type, "content-encoding": "gzip", etag: '"same"' });
    for (let sent = 0; sent < body.length && !response.destroyed; sent += PACKET_BYTES) {
      const packet = body.subarray(sent, sent + PACKET_BYTES);
      line.freeAt = Math.max(line.freeAt, performance.now()) + packet.length / bytesPerMs;
      if (latency) await sleep(line.freeAt - performance.now());
      line.bytes += packet.length;
      response.write(packet);
    }
    response.end();
  });
  await new Promise((listening) => server.listen(0, "127.0.0.1", () => listening(null)));
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  return { address: `http://127.0.0.1:${port}/index.html`, line, server };
}

/** Runs in the page, from its start. */
function watchForVerdict() {
  const first = new Promise((seen) => {
    const look = () => document.querySelector("[data-verdict]") && seen(performance.now());
    new MutationObserver(look).observe(document, { subtree: true, childList: true, attributeFilter: ["data-verdict"] });
  });
  Object.assign(globalThis, { first });
}

/** Runs in the page: drops a long model on the editor, and gives the longest freeze until its card is shown. */
async function longestFreeze() {
  const cells = Array.from({ length: 5000 }, (_, at) => `output x${at}: 0..7;\ntrans x${at}' = (x${at} + 1) mod 8;\n`);
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([...cells, "guarantee long: G x0 < 8;"], "long.altl"));
  document.querySelector(".cm-content")?.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
  let longest = 0;
  for (let isShown = false; !isShown;) {
    isShown = document.querySelector('[data-guarantee="long"]') !== null;
    const before = performance.now();
    await new Promise((later) => setTimeout(later));
    longest = Math.max(longest, performance.now() - before);
  }
  return longest / 1000;
}

const executablePath = process.env.CHROMIUM || execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
const browser = await chromium.launch({ executablePath, args: ["--disable-gpu"] });
const rows = [];
for (const [name, device] of Object.entries(DEVICES)) {
  const hosts = await Promise.all(process.argv.slice(2).map((folder) => host(folder, device)));
  // The sites take turns, so that a busy spell of the machine falls on all alike.
  for (const [site, { address, line }] of Array.from({ length: VISITS }, () => [...hosts.entries()]).flat()) {
    const page = await browser.newPage();
    await page.addInitScript(watchForVerdict);
    const session = await page.context().newCDPSession(page);
    await session.send("Emulation.setCPUThrottlingRate", { rate: device.slowdown });
    await sleep(500);
    line.bytes = 0;
    await page.goto(address, { waitUntil: "commit" });
    const first = { seconds: Number(await page.evaluate("first")) / 1000, bytes: line.bytes };
    await sleep(device.latency ? 0 : 1000);
    rows.push({ device: name, site, ...first, freeze: device.latency ? null : await page.evaluate(longestFreeze) });
    await page.close();
  }
  for (const { server } of hosts) server.close().closeAllConnections();
}
await browser.close();
console.log(JSON.stringify(rows));
