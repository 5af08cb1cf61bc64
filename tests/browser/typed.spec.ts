// What people type, and whether the page answers the question that they asked.

import { readFileSync } from "node:fs";
import { expect } from "@playwright/test";
import { button, card, drop, editorText, expectVerdict, inProject, link, sharedLink, test, type } from "./site.ts";

test("each typed text has its outcome", async ({ page, site }) => {
  const files = ["typed.jsonl", "faults/typed.jsonl"].map((name) => inProject(`tests/reference/${name}`));
  const problems = page.getByRole("list", { name: "Problems" });
  for (const line of files.flatMap((file) => readFileSync(file, "utf8").trim().split("\n"))) {
    const { text, outcome } = JSON.parse(line);
    await page.goto(link(site, "guarantee blank: true;"));
    await expectVerdict(page, "blank", "valid");
    await type(page, text);
    if (outcome === "refuses") {
      await expect(problems, text).toContainText("Error at");
      await expect(page.locator("[data-verdict]")).toHaveCount(0);
      continue;
    }
    const result = page.locator("[data-verdict]:not([data-guarantee=blank])").first();
    await expect(result, text).toHaveAttribute("data-verdict", /valid/);
    const warnings = [
      problems.locator("li").or(page.locator("[data-dead-end]")),
      result.locator(".card-head .warning").or(page.locator("[data-file-warnings]")),
    ];
    for (const warning of warnings) await expect(warning.first(), text).toHaveCount(outcome === "warns" ? 1 : 0);
  }
});

test("a result is not kept for a model that differs only far into a type, or in its second formula", async ({
  page,
  site,
}) => {
  const symbols = Array.from({ length: 25 }, (_, index) => `k${index}`);
  const model = (more: string) =>
    `input x: {${symbols.join(", ")}${more}}; guarantee g: ${symbols.map((symbol) => `x = ${symbol}`).join(" | ")};`;
  await page.goto(link(site, model("")));
  await expectVerdict(page, "g", "valid");
  await type(page, model(", k25"));
  await expectVerdict(page, "g", "invalid");
  await type(page, "guarantee g: q; p & !p");
  await expect(page.locator("[data-satisfiable=unsat]")).toBeVisible();
  await type(page, "guarantee g: q; p & p");
  await expect(page.locator("[data-satisfiable=sat]")).toBeVisible();
});

test("a warning stands beside the badge, and its fix is one click that can be undone", async ({ page, site }) => {
  await page.goto(link(site, "// é😀\nG grant -> Fgrant"));
  await expectVerdict(page, "formula", "invalid");
  await expect(card(page, "formula").locator(".card-head")).toContainText("Fgrant is read as one name");
  await button(page, "Write F grant").click();
  await expectVerdict(page, "formula", "valid");
  expect(await editorText(page)).toBe("// é😀\nG grant -> F grant");
  await expect(page.locator(".warning")).toHaveCount(0);
  await page.keyboard.press("ControlOrMeta+z");
  await expectVerdict(page, "formula", "invalid");
  await page.goto(`${link(site, "Fq")}&readonly`);
  await expect(page.getByRole("list", { name: "Problems" })).toContainText("Fq is read as one name");
  await expect(page.getByRole("group", { name: "Fixes" })).toHaveCount(0);
});

test("the names in a .pltl file draw no warning, after a reload or in a link either", async ({ page, site }) => {
  await page.goto(site);
  await drop(page, "generated.pltl", "Gp | !Gp");
  for (const reopen of [async () => {}, () => page.reload(), async () => page.goto(await sharedLink(page))]) {
    await reopen();
    await expectVerdict(page, "formula", "valid");
    await expect(page.locator(".warning")).toHaveCount(0);
  }
});

test("each of several formulas gets both answers, and its own warnings", async ({ page, site }) => {
  await page.goto(link(site, "p & !p\nF Gq"));
  await expect(page.locator("[data-satisfiable=unsat]")).toContainText("formula1");
  const second = page.locator("[data-satisfiable=sat]");
  await button(second, "Witness").click();
  await expect(second.getByRole("group", { name: "Timing diagram" })).toBeVisible();
  await expect(card(page, "formula2").locator(".warning")).toHaveCount(1);
  await expect(card(page, "formula1").locator(".warning")).toHaveCount(0);
});

test("the page says how it read the question", async ({ page, site }) => {
  await page.goto(link(site, "component c { output o: bool; guarantee F o; } schedule F end(c); guarantee g: F o;"));
  await button(page, "Whose stopping breaks it?").click();
  await expect(card(page, "g")).toContainText("it would hold only vacuously");
  await button(page, "Options").click();
  await expect(page.getByRole("group", { name: "Options" })).toContainText("not as in LTLf");
});
