// The page on paper, and in the oldest browsers that it supports.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, type FrameLocator, type Page } from "@playwright/test";
import { lowered } from "../../scripts/browsers.js";
import { builtRelease, expectVerdict, hostPage, inProject, link, test } from "./site.ts";

const notes = Array.from({ length: 150 }, (_, index) => `// note_${index}_`);
const LONG = `${notes.join("\n")}
output n: 700..740;
assume n = 700 & G (n < 740 -> n' = n + 1);
guarantee fine: n = 700;
guarantee small: G n < 735;
guarantee last_of_all: n > 0;`;

async function expectAllOnPaper(page: Page, app: Page | FrameLocator) {
  // While the page is busy, yew may put off its next render until after the print.
  await expect(app.locator(".status")).toHaveCount(0);
  await app.locator("body").evaluate(() => new Promise((resolve) => requestIdleCallback(resolve)));
  const text = execFileSync("pdftotext", ["-", "-"], { input: await page.pdf({ format: "A4" }), encoding: "utf8" });
  const values = Array.from({ length: 36 }, (_, step) => String(700 + step));
  const wanted = [...notes.map((note) => note.slice(3)), ...values, "Invalid:"];
  expect(wanted.filter((word) => !text.includes(word))).toEqual([]);
  expect(text.match(/Valid: it holds/g)).toHaveLength(2);
}

test("a printed page has the whole model, the verdicts and the trace", { tag: "@all" }, async ({ page, site }) => {
  await page.goto(`${link(site, LONG)}&theme=dark`);
  await expectVerdict(page, "last_of_all", "valid");
  await expectAllOnPaper(page, page);
  await expect(page.locator(".cursor")).toBeVisible();
  await page.emulateMedia({ media: "print" });
  await expect(page.locator("body")).toHaveCSS("color", "rgb(29, 27, 38)");
});

test("so has a printed embed", { tag: "@all" }, async ({ page, site }) => {
  const host = await hostPage(
    `<script src="${site}embed.js"></script><altl-playground expanded>${LONG}</altl-playground>`,
  );
  await page.goto(host.address);
  await expectVerdict(page.frameLocator("iframe"), "last_of_all", "valid");
  await expectAllOnPaper(page, page.frameLocator("iframe"));
  host.close();
});

test("the styles are held to the oldest browsers", () => {
  expect(readFileSync(inProject(`dist/${builtRelease()}/page.css`), "utf8")).not.toMatch(/light-dark\(|&/);
  for (const css of [
    "a { anchor-name: --a }",
    "a { grid-template-columns: subgrid }",
    "@scope (a) { b { top: 0 } }",
    "a:popover-open { top: 0 }",
    "a { top: round(1px, 2vw) }",
  ]) {
    expect(() => lowered(css), css).toThrow(/lacks/);
  }
});
