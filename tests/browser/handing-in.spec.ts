// A student's answers, across embeds and tabs, until they are handed in.

import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { expect, type FrameLocator, type Page } from "@playwright/test";
import { altl, answer, answerField, button, escaped, example, hostPage, inProject, link, task, test } from "./site.ts";

const EXERCISE = 'task a "Always." means G p; task b "Some day." means F p;';

/** To a browser, `localhost` is another site than 127.0.0.1. */
const HOSTS = { "the same site": "127.0.0.1", "another site": "localhost" };

async function course(page: Page, site: string, hostname: string, ...attributes: string[]) {
  const tags = attributes.map((set) => `<altl-playground ${set}>${escaped(EXERCISE)}</altl-playground>`);
  const host = await hostPage(`<script src="${site}embed.js"></script>${tags.join("")}`);
  await page.goto(host.address.replace("127.0.0.1", hostname));
  return { host, embeds: attributes.map((_, index) => page.frameLocator("iframe").nth(index)) };
}

function grades(exercise: string, submission: string): string[] {
  const output = execFileSync(altl, ["grade", exercise, submission, "--json"], { encoding: "utf8" });
  return JSON.parse(output).submissions[0].results.map(({ grade }: { grade: string }) => grade);
}

const handedIn = (embed: FrameLocator) => embed.getByRole("textbox", { name: "Link" }).inputValue();

for (const [where, hostname] of Object.entries(HOSTS)) {
  test(`answers in a new tab reach a course page on ${where}`, async ({ page, context, site }) => {
    const { host, embeds } = await course(page, site, hostname, "");
    const [embed] = embeds;
    await answer(embed, "a", "p");
    const [tab] = await Promise.all([context.waitForEvent("page"), embed.getByText("Open in a new tab").click()]);
    await expect(answerField(tab, "a")).toHaveValue("p");
    await answer(tab, "a", "G G p");
    await tab.reload();
    await answer(tab, "b", "F F p");
    await expect(embed.getByText("2 of 2 correct")).toBeVisible();
    await answer(embed, "b", "true U p");
    await expect(answerField(tab, "b")).toHaveValue("true U p");
    await expect(tab.getByRole("alert")).toHaveCount(0);
    await page.close();
    await answer(tab, "b", "F p");
    await expect(tab.getByText("The course page no longer hears")).toHaveCount(hostname === "localhost" ? 1 : 0);
    host.close();
  });

  test(`an open Hand in follows the other embeds on ${where}`, async ({ page, site }) => {
    const { host, embeds } = await course(page, site, hostname, 'focus="a"', 'focus="b"');
    await answer(embeds[0], "a", "G p");
    await button(embeds[0], "Hand in").click();
    await answer(embeds[1], "b", "F p");
    await expect
      .poll(async () => grades(link(site, EXERCISE), await handedIn(embeds[0])))
      .toEqual(["correct", "correct"]);
    host.close();
  });
}

test("the address of a classmate's new tab replaces no answer", async ({ page, browser, site }) => {
  await page.goto(`${link(site, EXERCISE)}&readonly`);
  await answer(page, "a", "mine");
  const other = await browser.newPage();
  await other.goto(`${link(site, EXERCISE)}&embed`);
  await answer(other, "a", "theirs");
  await page.goto((await other.getByText("Open in a new tab").getAttribute("href")) ?? "");
  await expect(answerField(page, "a")).toHaveValue("theirs");
  await page.goto(link(site, EXERCISE));
  await expect(answerField(page, "a")).toHaveValue("mine");
  await other.close();
});

test("the sample page hands in once, even for an embed that was not scrolled to", async ({ page, site }, info) => {
  await page.goto(link(site, example("exercise-sender")));
  await answer(page, "repaired", "G F run(c1)");
  await page.goto(`${site}exercises.html`);
  const first = page.frameLocator("iframe").nth(1);
  await answer(first, "never", "G !(open & bell)");
  await expect(page.locator("iframe").last()).not.toHaveAttribute("src");
  await button(first, "Hand in").click();
  await expect(first.getByText("all 3 exercises of this page")).toBeVisible();
  const [file] = await Promise.all([page.waitForEvent("download"), button(first, "Download the answers").click()]);
  writeFileSync(info.outputPath("link.txt"), await handedIn(first));
  for (const submission of [await file.path(), info.outputPath("link.txt")]) {
    const graded = (name: string) => grades(inProject(`www/examples/exercise-${name}.altl`), submission).slice(0, 2);
    expect(["formulas", "server", "sender"].map(graded)).toEqual([
      ["correct", "unanswered"],
      ["unanswered", "unanswered"],
      ["unanswered", "correct"],
    ]);
  }
});

test("a double click grades a trace, Start again can be undone, and a broken premise is quoted", async ({
  page,
  site,
}) => {
  await page.goto(link(site, example("exercise-sender")));
  const lost = task(page, "lost");
  await button(lost, "Grade it as it is").dblclick();
  await expect(lost).toHaveAttribute("data-why", "keeps the guarantee");
  await button(lost, "rec at step 0").click();
  const says = lost.getByText("Breaks a premise: schedule 1 fails at step 0: G (rec -> run(c1))");
  await expect(says).toBeInViewport();
  for (const undo of [() => button(lost, "Undo").click(), () => page.keyboard.press("ControlOrMeta+z")]) {
    await button(lost, "Start again").click();
    await expect(lost).toHaveAttribute("data-grade", "unanswered");
    await undo();
    await expect(says).toBeVisible();
  }
});

test("the warning that answers are not kept stands by the answer", async ({ page, site }) => {
  await page.addInitScript(() => Object.defineProperty(window, "localStorage", { get: () => JSON.parse("blocked") }));
  await page.setViewportSize({ width: 400, height: 700 });
  await page.goto(link(site, example("exercise-formulas")));
  await answer(page, "asked", "open");
  await expect(task(page, "asked").getByRole("alert")).toContainText("will not keep your answers");
  await expect(page.getByRole("alert")).toBeInViewport();
});

test.describe("in WebKit", () => {
  test.use({
    userAgent: "Mozilla/5.0 (Macintosh) AppleWebKit/605.1.15 (KHTML, like Gecko) Version/17.4 Safari/605.1.15",
  });

  test("an embed on another site warns although its write succeeds", async ({ page, site }) => {
    await page.addInitScript(() => {
      const value = { length: 0, getItem: () => null, setItem: () => {} };
      Object.defineProperty(window, "localStorage", { value });
    });
    for (const hostname of Object.values(HOSTS)) {
      const { host, embeds } = await course(page, site, hostname, "");
      await answer(embeds[0], "a", "G p");
      await expect(task(embeds[0], "a")).toHaveAttribute("data-grade", "correct");
      await expect(embeds[0].getByText("once it quits")).toHaveCount(hostname === "localhost" ? 1 : 0);
      host.close();
    }
  });
});
