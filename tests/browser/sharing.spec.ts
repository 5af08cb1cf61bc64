import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { gzipSync } from "node:zlib";
import { expect } from "@playwright/test";
import { unzipSync } from "fflate";
import {
  builtRelease,
  button,
  editor,
  editorText,
  example,
  expectVerdict,
  FOR_A_HELPER,
  hostPage,
  inProject,
  link,
  MUTEX,
  serveFolder,
  sharedLink,
  test,
  type,
  typeFormula,
  withCores,
} from "./site.ts";

const AWKWARD =
  "// + & # % → <script>alert(1)</script> </altl-playground> &amp;\ninput n: 0..3;\nguarantee g: G (n + 1 > 0 & n < 4 → true);\n";

test("a link keeps awkward text, the options and the view", async ({ page, site }) => {
  await page.goto(link(site, AWKWARD, "trr+f"));
  await expectVerdict(page, "g", "valid");
  await button(page, "Options").click();
  await page.getByLabel("Search").selectOption("Counterexamples only (BMC)");
  await button(page, "Rewriting").click();
  const shared = await sharedLink(page);
  expect(shared).toMatch(/#v1=[\w-]+$/);
  await page.goto("about:blank");
  await page.goto(shared);
  await expect(page.getByRole("region", { name: "Original" })).toBeVisible();
  await expect(page.getByRole("radio", { name: "(TrR+F)" })).toBeChecked();
  await expect(page.getByRole("button", { name: "Options BMC" })).toBeVisible();
  expect(await editorText(page)).toBe(AWKWARD);
});

test("a link is followed when only the hash changes, and a damaged one says so", async ({ page, site }) => {
  await page.goto(link(site, example("sender-simplified")));
  await expectVerdict(page, "delivered", "invalid");
  await page.goto(link(site, example("sender-simplified"), "trrufa"));
  await expectVerdict(page, "delivered", "valid");
  await page.goto((await sharedLink(page)).slice(0, -9));
  await expect(page.getByRole("alert")).toContainText("This link is damaged");
  await expect(page.locator("[data-verdict]")).toHaveCount(0);
});

test("old links keep working", async ({ page, site }) => {
  type Fixture = { hash: string; guarantee: string; verdict: string; shows: string };
  const fixtures: Fixture[] = JSON.parse(readFileSync(inProject("tests/browser/old-links.json"), "utf8"));
  for (const { hash, guarantee, verdict, shows } of fixtures) {
    await page.goto("about:blank");
    await page.goto(site + hash);
    await expectVerdict(page, guarantee, verdict);
    await expect(page.getByRole("main")).toContainText(shows);
  }
});

test("both kinds of embed that Share offers work from another origin", async ({ page, site }) => {
  await page.goto(link(site, AWKWARD));
  const snippets = [await sharedLink(page, "Iframe"), await sharedLink(page, "Script")];
  for (const snippet of snippets) {
    const host = await hostPage(snippet);
    await page.goto(host.address);
    await expectVerdict(page.frameLocator("iframe"), "g", "valid");
    expect(await editorText(page.frameLocator("iframe"))).toBe(AWKWARD);
    host.close();
  }
});

test("ten embeds load when scrolled to, size themselves, and leave the host and the draft alone", async ({
  page,
  site,
}) => {
  await page.goto(site);
  await typeFormula(page, "my_draft");
  const attributes = ['mode="trr+f"', 'theme="dark" readonly', 'view="rewriting"'];
  const embed = (_: unknown, index: number) =>
    `<p style="height: 600px">Text</p><altl-playground ${attributes[index] ?? ""}>${example("tour-stopping")}</altl-playground>`;
  const host = await hostPage(`<script src="${site}embed.js"></script>${Array.from({ length: 10 }, embed).join("")}`);
  await page.goto(host.address);
  const frames = page.locator("iframe");
  await expectVerdict(frames.first().contentFrame(), "answered", "valid");
  await expect(frames.last()).not.toHaveAttribute("src");
  for (let index = 1; index < 10; index++) {
    const frame = frames.nth(index);
    await frame.scrollIntoViewIfNeeded();
    if (index === 2) await expect(frame.contentFrame().getByRole("region", { name: "Original" })).toBeVisible();
    else await expectVerdict(frame.contentFrame(), "answered", "invalid");
    const spare = () =>
      frame
        .contentFrame()
        .locator("body")
        .evaluate((body) => Math.abs(innerHeight - body.clientHeight));
    await expect.poll(spare).toBeLessThanOrEqual(1);
  }
  const [fixed, free] = [frames.nth(1).contentFrame(), frames.last().contentFrame()];
  await expect(fixed.locator("html")).toHaveCSS("color-scheme", "dark");
  await editor(fixed).pressSequentially("oops");
  expect(await editorText(fixed)).toBe(example("tour-stopping"));
  await editor(free).fill("G (p | !p)");
  await expectVerdict(free, "formula", "valid");
  await expect(page.locator("p").first()).toHaveCSS("color", "rgb(1, 2, 3)");
  expect(await page.evaluate(() => document.styleSheets.length + document.adoptedStyleSheets.length)).toBe(1);
  await page.goto(site);
  await expect(editor(page)).toHaveText("G my_draft");
  expect(await page.evaluate(() => localStorage.length)).toBe(1);
  host.close();
});

test("the sample course page and the page itself work with storage blocked", async ({ page, context, site }) => {
  await context.addInitScript(() => {
    const get = () => {
      throw new DOMException("blocked", "SecurityError");
    };
    Object.defineProperty(window, "localStorage", { get });
    Object.defineProperty(navigator, "serviceWorker", { get });
  });
  await page.goto(`${site}course.html`);
  await expect(page.locator("iframe").first().contentFrame().getByRole("region", { name: "Base" })).toBeVisible();
  for (const [index, verdict] of ["invalid", "valid"].entries()) {
    await page
      .locator("iframe")
      .nth(index + 1)
      .scrollIntoViewIfNeeded();
    await expectVerdict(
      page
        .locator("iframe")
        .nth(index + 1)
        .contentFrame(),
      "answered",
      verdict,
    );
  }
  await page.goto(site);
  await type(page, "p | !p");
  await expectVerdict(page, "formula", "valid");
  await expect(page.getByRole("alert")).toContainText("would not store your draft");
});

test.describe("a copy of dist/ under a sub-path", () => {
  test.use({ serviceWorkers: "allow" });

  test("proves the sender, works offline, and gives way whole to a new release", async ({ page, site: _ }, info) => {
    await withCores(page, 2);
    const folder = info.outputPath("host/courses/logic 101");
    cpSync(inProject("dist"), folder, { recursive: true });
    const host = await serveFolder(info.outputPath("host"));
    const site = `${host.address}courses/logic%20101/`;
    const cached = () => page.evaluate(async () => (await navigator.serviceWorker.ready) && caches.keys());
    await page.goto(link(site, example("sender")));
    await expectVerdict(page, "delivered", "valid");
    const old = builtRelease();
    await expect.poll(cached).toEqual([`altl ${site} ${old}`]);

    renameSync(`${folder}/${old}`, `${folder}/release-next`);
    for (const file of [`${folder}/index.html`, `${folder}/service-worker.js`]) {
      writeFileSync(file, readFileSync(file, "utf8").replaceAll(old, "release-next"));
    }
    await page.reload();
    await expect(page.locator("body")).toHaveAttribute("data-worker", /release-next/);
    await expect.poll(cached).toEqual([`altl ${site} release-next`]);

    host.close();
    await page.reload();
    await expectVerdict(page, "delivered", "valid");
    await page.goto(site);
    await expectVerdict(page, "delivered", "invalid");
    await type(page, FOR_A_HELPER);
    await expectVerdict(page, "small", "invalid");
    expect(page.workers().length).toBe(2);
  });

  test("comes from the archive, and works offline without the sample course page", async ({ page, site: _ }, info) => {
    const archive = info.outputPath("site.zip");
    execFileSync(process.execPath, ["scripts/archive.js", archive], { cwd: inProject(".") });
    const { "altl/course.html": sample, "altl/HOSTING.txt": note, ...files } = unzipSync(readFileSync(archive));
    expect(Buffer.from(sample).toString()).toContain("<altl-playground");
    expect(Buffer.from(note).toString().trim().split("\n").length).toBe(2);
    for (const [name, bytes] of Object.entries(files)) {
      const path = info.outputPath("host/logic", name);
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, bytes);
    }
    const host = await serveFolder(info.outputPath("host"));
    await page.goto(`${host.address}logic/altl/`);
    await expect.poll(() => page.evaluate(() => navigator.serviceWorker.controller?.state)).toBe("activated");
    host.close();
    await page.reload();
    await type(page, example("sender"));
    await expectVerdict(page, "delivered", "valid");
    await type(page, MUTEX);
    await expectVerdict(page, "exclusive", "valid");
  });
});

test("a first visit fetches at most 1.5 MB gzipped before its verdict", async ({ browser, site }) => {
  const context = await browser.newContext({ serviceWorkers: "block" });
  const fetched = new Set<string>();
  context.on("request", (request) => fetched.add(request.url().split("/").pop() || "index.html"));
  const page = await context.newPage();
  await page.goto(site);
  await expect(page.locator("[data-seconds]").first()).toBeAttached();
  await context.close();
  const files = siteFiles();
  expect([...fetched]).toEqual(expect.arrayContaining(["app_bg.wasm", "worker_bg.wasm"]));
  const sizes = [...fetched].map((name) => gzipSync(files.get(name) ?? "").length);
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThanOrEqual(1_500_000);
});

function siteFiles() {
  const entries = readdirSync(inProject("dist"), { recursive: true, withFileTypes: true });
  const files = entries.filter((entry) => entry.isFile());
  return new Map(files.map(({ parentPath, name }) => [name, readFileSync(`${parentPath}/${name}`)]));
}

test("dist/ carries the notices", () => {
  const files = siteFiles();
  for (const notice of ["mozilla.org/MPL/2.0", "@codemirror/view", "SIL OPEN FONT LICENSE", "Niklas Een", "yew"]) {
    expect(files.get("notices.txt")?.includes(notice), notice).toBe(true);
  }
});

test("Copy works without the clipboard's API, and else offers the whole text to copy by hand", async ({
  page,
  context,
  site,
}) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await page.addInitScript("navigator.clipboard.writeText = () => Promise.reject()");
  await page.goto(link(site, "G p"));
  await button(page, "Share").click();
  const shared = await page.getByRole("textbox", { name: "Link" }).inputValue();
  await button(page, "Copy").first().click();
  await expect.poll(() => page.evaluate(() => navigator.clipboard.readText())).toBe(shared);
  await page.evaluate("document.execCommand = () => false; 0");
  await button(page, "Copy").last().click();
  await expect(page.getByLabel("Press Ctrl-C")).toBeFocused();
  await expect(page.getByLabel("Press Ctrl-C")).toHaveValue(/^<iframe.*<\/iframe>$/);
});
