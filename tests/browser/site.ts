// Serves dist/ as a plain static host would, from a sub-path, and drives the page as a user would.

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { createServer, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import { fileURLToPath } from "node:url";
import { deflateSync } from "node:zlib";
import { test as base, expect, type FrameLocator, type Locator, type Page } from "@playwright/test";
import sirv from "sirv";

export const inProject = (path: string) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

export const example = (name: string) => readFileSync(inProject(`www/examples/${name}.altl`), "utf8");

export const TANK = readFileSync(inProject("www/examples/tank.oss"), "utf8");

export const MUTEX = readFileSync(inProject("www/examples/mutex.smv"), "utf8");

/** The folder of the built site that is named by its hash. */
export const builtRelease = () =>
  readdirSync(inProject("dist")).find((name) => /^release-[0-9a-f]{12}$/.test(name)) ?? "";

export const browserPath = (variable: string, command: string) =>
  process.env[variable] || execFileSync("which", [command], { encoding: "utf8" }).trim();

/** True, and far too hard to prove: 2^61 - 1 is prime. */
export const ENDLESS = "input a, b: 2..2147483647;\nguarantee prime: G (a * b != 2305843009213693951);";

/** Endless too, but in steps so small that a worker is never long without a look at its messages. */
export const COUNTING =
  "output n: 0..2147483647;\nassume n = 0 & G (n' = n + 1 | n' = 0);\nguarantee low: G (n < 2000000000);";

/** Only bounded search gets through it: it knows `a` and `b` at each step, where the other methods set out to factor. */
export const FOR_A_HELPER = `output a, b, n: 0..2147483647;
assume a = 2 & b = 2 & n = 0 & G (n < 16 -> a' = a + 1 & b' = b + 1 & n' = n + 1);
guarantee small: G (a * b != 2305843009213693951 & n < 16);`;

export async function listen(handler: RequestListener) {
  const server = createServer(handler);
  await new Promise<void>((done) => server.listen(0, "127.0.0.1", done));
  const close = () => void server.close().closeAllConnections();
  return { address: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`, close };
}

export const hostPage = (body: string) =>
  listen((_, response) => {
    response.setHeader("content-type", "text/html; charset=utf-8");
    response.end(`<!doctype html><link rel="icon" href="data:,"><style>p { color: rgb(1, 2, 3) }</style>${body}`);
  });

export const serveFolder = (folder: string) => listen(sirv(folder, { dev: true }));

export const test = base.extend<{ site: string; expectedErrors: RegExp | undefined }>({
  expectedErrors: [undefined, { option: true }],
  // Every test also checks that the page throws nothing, and asks no other host for anything.
  site: async ({ context, expectedErrors }, use) => {
    const faults: string[] = [];
    context.on("weberror", (error) => faults.push(error.error().message));
    context.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    context.on("request", (request) => {
      if (!/^(blob:|data:|http:\/\/(127\.0\.0\.1|localhost):)/.test(request.url())) faults.push(request.url());
    });
    const { address, close } = await serveFolder(inProject("."));
    await use(`${address}dist/`);
    close();
    expect(faults.filter((fault) => !expectedErrors?.test(fault))).toEqual([]);
  },
});

type Scope = Page | FrameLocator | Locator;

export const link = (site: string, model: string, mode = "trr") =>
  `${site}index.html#model=${encodeURIComponent(model)}&mode=${encodeURIComponent(mode)}`;

export const withCores = (page: Page, value: number) =>
  page.addInitScript(
    (value) => Object.defineProperty(navigator, "hardwareConcurrency", { value, configurable: true }),
    value,
  );

export const card = (scope: Scope, name: string) => scope.locator(`[data-guarantee="${name}"]`);

export const expectVerdict = (scope: Scope, name: string, verdict: string) =>
  expect(card(scope, name)).toHaveAttribute("data-verdict", verdict);

export const button = (scope: Scope, name: string) => scope.getByRole("button", { name, exact: true });

export const editor = (scope: Scope) => scope.getByRole("textbox", { name: "Model" });

export const editorText = async (scope: Scope) =>
  (await editor(scope).locator(".cm-line").allTextContents()).join("\n");

export async function type(page: Page, text: string) {
  await editor(page).press("ControlOrMeta+a");
  await page.keyboard.insertText(text);
}

/** Waits until the page has taken the formula in. */
export async function typeFormula(page: Page, name: string) {
  await type(page, `G ${name}`);
  await expect(card(page, "formula")).toContainText(name);
}

export async function drop(page: Page, name: string, text: string) {
  const dataTransfer = await page.evaluateHandle(
    ([name, text]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], name));
      return transfer;
    },
    [name, text],
  );
  await editor(page).dispatchEvent("drop", { dataTransfer });
}

export async function openExample(page: Page, title: string) {
  await button(page, "Examples").click();
  await page.getByRole("dialog").getByText(title, { exact: true }).click();
}

export async function download(page: Page, label: string) {
  const [file] = await Promise.all([page.waitForEvent("download"), button(page, label).click()]);
  return { name: file.suggestedFilename(), bytes: readFileSync(await file.path()) };
}

/** The cells of the first row of a trace's table that has this heading. */
export const tableRow = (scope: Scope, heading: string) =>
  scope.getByRole("rowheader", { name: heading, exact: true }).first().locator("xpath=../td");

export async function sharedLink(page: Page, field = "Link") {
  await button(page, "Share").click();
  const text = await page.getByRole("textbox", { name: field }).inputValue();
  await page.keyboard.press("Escape");
  return text;
}

/** Packed as docs/reference/links.md describes. */
export const packedLink = (site: string, scene: object) =>
  `${site}index.html#v1=${deflateSync(JSON.stringify(scene)).toString("base64url")}`;

export const linkWithTrace = (site: string, model: string, guarantee: string, run: object, options = {}) =>
  packedLink(site, { model, ...options, edited: { guarantee, run } });

/** The command, which the native tests have built. */
export const altl = `${process.env.CARGO_TARGET_DIR ?? inProject("target")}/debug/altl`;

export const task = (scope: Scope, name: string) => scope.locator(`[data-task="${name}"]`);

export async function answer(scope: Scope, name: string, formula: string) {
  const field = task(scope, name).getByRole("textbox");
  await field.fill(formula);
  await field.press("Enter");
}

export const answerField = (scope: Scope, name: string) => task(scope, name).getByRole("textbox");

export const escaped = (text: string) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");

export const draftTiles = (page: Page) => page.locator(".draft .tile");
