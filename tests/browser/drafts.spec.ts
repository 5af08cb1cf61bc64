// Drafts, where there are two tabs, files, or a browser that refuses.

import { expect, type Page } from "@playwright/test";
import {
  button,
  download,
  draftTiles,
  drop,
  editor,
  example,
  hostPage,
  link,
  MUTEX,
  openExample,
  test,
  type,
  typeFormula,
} from "./site.ts";

async function draftTitles(page: Page) {
  await button(page, "Examples").click();
  await expect(draftTiles(page).first()).toBeVisible();
  const titles = await draftTiles(page).locator("b").allTextContents();
  await page.keyboard.press("Escape");
  return titles;
}

test("a text that another tab replaces stays a draft, although its own tab is closed", async ({ context, site }) => {
  for (const name of ["first", "second"]) {
    const tab = await context.newPage();
    await tab.goto(site);
    await typeFormula(tab, name);
    await tab.close();
  }
  const later = await context.newPage();
  await later.goto(site);
  expect(await draftTitles(later)).toEqual(["G second", "G first"]);
});

test("a small edit goes on with a draft, unless another tab still shows it", async ({ page, context, site }) => {
  const version = (name: string) => `// ${name}\n${example("exercise-server").replace(/task[\s\S]*/, "")}`;
  await page.goto(site);
  await type(page, version("one"));
  await page.reload();
  await type(page, version("two"));
  expect(await draftTitles(page)).toEqual(["two"]);
  const second = await context.newPage();
  await second.goto(site);
  await type(second, version("three"));
  await expect.poll(() => draftTitles(second)).toEqual(["three", "two"]);
});

for (const [how, refusal] of Object.entries({ "with an error": "throw new Error('too many')", "in silence": "" })) {
  test(`a reload shows the latest text where history is refused ${how}`, async ({ page, site }) => {
    await page.goto(link(site, "G p"));
    await typeFormula(page, "older");
    await page.evaluate(`history.replaceState = () => { ${refusal} }; 0`);
    await typeFormula(page, "newer");
    await page.reload();
    await expect(editor(page)).toHaveText("G newer");
    await typeFormula(page, "newest");
    await page.reload();
    await expect(editor(page)).toHaveText("G newest");
  });
}

test("a file's draft has its name, and opening it again makes no other", async ({ page, site }) => {
  await page.goto(site);
  await type(page, "MODULE main\nVAR\n  light : boolean;");
  for (const name of ["mutex.smv", "lift.smv", "mutex.smv"]) {
    await drop(page, name, name === "lift.smv" ? "MODULE main\nVAR floor : 0..3;" : MUTEX);
    await expect(page.getByRole("region", { name: "Model" })).toContainText(name);
  }
  expect(await draftTitles(page)).toEqual(["mutex.smv", "lift.smv", "light : boolean;"]);
  await openExample(page, "lift.smv");
  expect((await download(page, "Save")).name).toBe("lift.smv");
});

test("a read-only link locks its own text, and no draft", async ({ page, site }) => {
  await page.goto(site);
  await typeFormula(page, "mine");
  await page.goto(`${link(site, "G theirs")}&readonly`);
  await openExample(page, "G mine");
  await typeFormula(page, "more");
  await page.goBack();
  await expect(editor(page)).toHaveText("G theirs");
  await expect(editor(page)).toHaveAttribute("aria-readonly", "true");
});

test("a draft that cannot be stored stays marked so, until it can", async ({ page, site }) => {
  await page.goto(site);
  await page.evaluate("set = Storage.prototype.setItem; Storage.prototype.setItem = () => { throw new Error() }; 0");
  await typeFormula(page, "mine");
  await button(page, "Dismiss").click();
  await typeFormula(page, "more");
  await expect(page.getByText("Not kept in this browser")).toBeVisible();
  await page.evaluate("Storage.prototype.setItem = set; 0");
  await typeFormula(page, "kept");
  await expect(page.getByText("Not kept in this browser")).toHaveCount(0);
});

test.describe("where the browser would ask the user", () => {
  test.use({ userAgent: "Mozilla/5.0 (X11; Linux x86_64; rv:128.0) Gecko/20100101 Firefox/128.0" });

  test("only a button asks it to keep the drafts", async ({ page, site }) => {
    await page.addInitScript("asked = 0; navigator.storage.persist = async () => ++asked");
    await page.goto(site);
    await typeFormula(page, "mine");
    expect(await page.evaluate("asked")).toBe(0);
    await button(page, "Examples").click();
    await button(page, "Ask the browser to keep them").click();
    expect(await page.evaluate("asked")).toBe(1);
  });
});

test("the edits in an embed outlast a reload of its host, and stay in that embed", async ({ page, site }) => {
  const host = await hostPage(
    `<script src="${site}embed.js"></script>${"<altl-playground>G p</altl-playground>".repeat(2)}`,
  );
  await page.goto(host.address);
  const [first, second] = [0, 1].map((index) => page.frameLocator("iframe").nth(index));
  await editor(second).fill("G mine");
  await expect(second.locator("[data-verdict]")).toContainText("mine");
  await page.reload();
  await expect(editor(second)).toHaveText("G mine");
  await expect(editor(first)).toHaveText("G p");
  await button(second, "Return to the original").click();
  await expect(editor(second)).toHaveText("G p");
  await page.keyboard.press("ControlOrMeta+z");
  await expect(editor(second)).toHaveText("G mine");
  host.close();
});
