// Keeping one's place and one's work.

import { randomBytes } from "node:crypto";
import { expect, type Page } from "@playwright/test";
import {
  button,
  download,
  drop,
  editor,
  editorText,
  example,
  expectVerdict,
  link,
  openExample,
  test,
  type,
  typeFormula,
} from "./site.ts";

const edited = (page: Page) => page.getByRole("status").filter({ hasText: "You have edited" });
const caption = (page: Page) => page.locator(".note h2");

test("Ctrl-Z undoes the edits of a trace, and only then the text", async ({ page, site }) => {
  await page.goto(link(site, "G p"));
  await typeFormula(page, "mine");
  await button(page, "Edit").click();
  const value = button(page, "mine at step 0");
  await value.click();
  await expect(value).toHaveAttribute("aria-pressed", "true");
  await page.keyboard.press("ControlOrMeta+z");
  await expect(value).toHaveAttribute("aria-pressed", "false");
  await expect(edited(page)).toHaveCount(0);
  await page.keyboard.press("ControlOrMeta+Shift+z");
  await expect(value).toHaveAttribute("aria-pressed", "true");
  await editor(page).press("ControlOrMeta+z");
  await expect(edited(page)).toHaveCount(0);
  await expect(editor(page)).toHaveText("G mine");
  await editor(page).press("ControlOrMeta+z");
  await expect(editor(page)).toHaveText("G p");
});

test("an edited trace goes with its formula, and its banner covers no lane", async ({ page, site }) => {
  await page.setViewportSize({ width: 1200, height: 650 });
  const model = example("sender-simplified");
  await page.goto(link(site, model));
  await button(page, "Edit").click();
  await button(page, "Add a step after 0").click();
  const [lanes, banner] = [await page.locator(".lanes").last().boundingBox(), await edited(page).boundingBox()];
  expect(lanes?.y).toBeGreaterThanOrEqual((banner?.y ?? Number.NaN) + (banner?.height ?? Number.NaN));
  await type(page, model.replace(/delivered: .*/, "delivered: false;"));
  await expect(edited(page)).toHaveCount(0);
  await type(page, `${model}schedule G F run(c1);`);
  await expect(edited(page)).toBeVisible();
});

test("a caption stays with its example, and goes when the text is replaced", async ({ page, site }) => {
  await page.goto(site);
  await type(page, `${example("sender-simplified")}// a note`);
  await expect(caption(page)).toHaveText("The simplified senderedited");
  await page.reload();
  await expect(caption(page)).toHaveText("The simplified senderedited");
  await typeFormula(page, "other");
  await expect(caption(page)).toHaveCount(0);
});

test("Back, Forward, a reload and a second tab keep the place", async ({ page, context, site }) => {
  await page.goto(site);
  await typeFormula(page, "mine");
  await openExample(page, "Writers");
  await page.getByLabel("Size").fill("2");
  await page.getByLabel("Size").blur();
  await page.getByRole("radio", { name: "(TrR+F)" }).check();
  await button(page, "Rewriting").click();
  const expectWriters = async (tab: Page) => {
    await expect(caption(tab)).toHaveText("Writers");
    await expect(tab.getByLabel("Size")).toHaveValue("2");
    await expect(tab.getByRole("radio", { name: "(TrR+F)" })).toBeChecked();
    await expect(tab.getByRole("region", { name: "Original" })).toBeVisible();
  };
  await button(page, "Switch between light and dark").click();
  await page.reload();
  await expectWriters(page);
  await expect(page.locator("html")).toHaveAttribute("data-theme", "dark");
  const second = await context.newPage();
  await second.goto(page.url());
  await expectWriters(second);

  await openExample(page, "Wheel brake");
  await page.goBack();
  await expectWriters(page);
  await page.goBack();
  await page.goBack();
  await expect(editor(page)).toHaveText("G mine");
  await page.goForward();
  await expect(caption(page)).toHaveText("Writers");
});

test("a reload comes back to this tab's text, whatever another tab has done", async ({ page, context, site }) => {
  await page.goto(site);
  await typeFormula(page, "first");
  const second = await context.newPage();
  await second.goto(site);
  await typeFormula(second, "second");
  await page.reload();
  await expect(editor(page)).toHaveText("G first");
  await type(second, "G before_the_pause");
  await second.reload();
  await expect(editor(second)).toHaveText("G before_the_pause");
});

test("undo never brings another text into a draft", async ({ page, site }) => {
  await page.goto(site);
  await typeFormula(page, "homework");
  const leaveAndReturn = () => openExample(page, "One component").then(() => page.goBack());
  for (const reopen of [() => page.reload(), leaveAndReturn]) {
    await reopen();
    await expect(editor(page)).toHaveText("G homework");
    await editor(page).press("ControlOrMeta+z");
    expect(await editorText(page)).toBe("G homework");
  }
});

test("a link's address follows its options, and a script can still replace it", async ({ page, context, site }) => {
  await page.goto(`${link(site, example("tour-stopping"))}&readonly`);
  await page.getByRole("radio", { name: "(TrR+F)" }).check();
  await expect(page).toHaveURL(/#v1=[\w-]+&readonly$/);
  const second = await context.newPage();
  await second.goto(page.url());
  await expectVerdict(second, "answered", "valid");
  await page.evaluate(() => location.replace("#model=G%20replaced"));
  await expect(editor(page)).toHaveText("G replaced");
});

test("a draft of version 1 opens whole", async ({ page, site }) => {
  const run = { steps: [{ p: true }], loop: 0 };
  const scene = { model: "G p", mode: "trr+f", edited: { guarantee: "formula", run } };
  const draft = JSON.stringify({ version: "1", saved: 1797865200000, scene });
  await page.addInitScript((draft) => localStorage.setItem("altl.draft.1797865200000-1", draft), draft);
  await page.goto(site);
  await expect(edited(page)).toBeVisible();
  await expect(page.getByRole("radio", { name: "(TrR+F)" })).toBeChecked();
  expect(await editorText(page)).toBe("G p");
});

test("the page asks to keep its drafts, and says which copy lasts", async ({ page, site }) => {
  await page.addInitScript(() => {
    navigator.storage.persist = async () => Boolean(document.body.setAttribute("data-asked", "yes"));
  });
  await page.goto(site);
  await typeFormula(page, "mine");
  await expect(page.locator("body")).toHaveAttribute("data-asked", "yes");
  await button(page, "Examples").click();
  await expect(page.getByRole("dialog")).toContainText("A saved file or a link is the lasting copy");
});

test("the notice of full storage can be dismissed, and the text outlasts a reload", async ({ page, site }) => {
  await page.addInitScript(() => {
    Storage.prototype.setItem = () => {
      throw new DOMException("full", "QuotaExceededError");
    };
  });
  await page.goto(site);
  await typeFormula(page, "mine");
  await button(page, "Dismiss").click();
  await typeFormula(page, "more");
  await expect(page.getByRole("alert")).toHaveCount(0);
  await page.reload();
  await expect(editor(page)).toHaveText("G more");
});

test("Share offers the file where a link would be too long to open", async ({ page, site }) => {
  const text = `G p\n${randomBytes(1_700_000).toString("base64").replace(/.{76}/g, "// $&\n")}`.replace(/[^\n]*$/, "");
  await page.goto(site);
  await drop(page, "large.altl", text);
  await expectVerdict(page, "formula", "invalid");
  await button(page, "Share").click();
  await expect(page.getByRole("dialog")).toContainText("too large for a link");
  expect((await download(page, "Save the file")).bytes.toString() === text).toBe(true);
});

test("the result of editing a trace is in sight, quotes the premise, and can be undone", async ({ page, site }) => {
  await page.goto(link(site, example("sender-simplified")));
  await button(page, "Edit").click();
  const lanes = page.getByRole("group", { name: "Timing diagram" });
  const runs = button(page, "run(c1) at step 0");
  await runs.scrollIntoViewIfNeeded();
  const before = await lanes.boundingBox();
  await runs.click();
  await expect(edited(page)).toContainText(/Not a run.*The premise schedule 1 fails: G \(rec.* -> run\(c1\)\)/);
  expect((await lanes.boundingBox())?.y).toBe(before?.y);
  await expect(edited(page)).toBeInViewport({ ratio: 1 });
  await lanes.locator(".lane").last().scrollIntoViewIfNeeded();
  await expect(edited(page)).toBeInViewport({ ratio: 1 });
  await button(page, "Undo").click();
  await expect(edited(page)).toHaveCount(0);
  await button(page, "Redo").click();
  await expect(runs).toHaveAttribute("aria-pressed", "false");
});
