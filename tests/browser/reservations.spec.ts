// A green verdict comes with its reservations.

import { readFileSync } from "node:fs";
import { expect } from "@playwright/test";
import { button, card, editorText, expectVerdict, inProject, link, test, type } from "./site.ts";

const fault = (name: string) => readFileSync(inProject(`tests/reference/faults/${name}`), "utf8");

test("a hard SMV expression hides no error in another", async ({ page, site }) => {
  await page.goto(link(site, fault("overflow-missed.smv")));
  await expect(page.getByRole("list", { name: "Problems" })).toContainText("out of range");
  await expect(page.locator("[data-verdict]")).toHaveCount(0);
});

test("a component that refuses inputs gets a warning, which goes once it is mended", async ({ page, site }) => {
  await page.goto(link(site, fault("not-receptive.altl")));
  await expectVerdict(page, "driver", "valid");
  await expect(page.locator("[data-not-receptive=motor]")).toContainText("refuses brake & accel at step 0");
  await expect(card(page, "driver").locator(".warning")).toContainText("motor refuses some inputs");
  await type(page, fault("not-receptive.altl").replace("(accel ->", "(accel & !brake ->"));
  await expectVerdict(page, "driver", "invalid");
  await expect(page.locator("[data-not-receptive]")).toHaveCount(0);
  await type(page, fault("cannot-run.altl"));
  await expect(page.locator("[data-not-receptive=watchdog]")).toContainText("can take no step");
});

test("a component that cannot stop is named, and one click lets it, after an edit above too", async ({
  page,
  site,
}) => {
  await page.goto(link(site, fault("cannot-stop.altl")));
  const notice = page.locator("[data-cannot-stop=ecu]");
  await expect(notice).toContainText("cannot stop under schedule 1");
  await type(page, `// A new first line.\n${fault("cannot-stop.altl")}`);
  await button(notice, "Use it in the model").click();
  await expectVerdict(page, "brakes", "invalid");
  expect(await editorText(page)).toContain("\nschedule (run(ecu) | end(ecu)) & G");
  await expect(notice).toHaveCount(0);
});

test("a result says that it rests on a vacuous guarantee", async ({ page, site }) => {
  await page.goto(link(site, fault("rests-on-vacuous.altl")));
  await expectVerdict(page, "top", "valid");
  await expect(card(page, "top").locator(".callout").first()).toContainText(/outer\.k.*vacuous|vacuous.*outer\.k/);
});
