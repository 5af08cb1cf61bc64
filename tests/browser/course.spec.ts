// The models of a course: SMV files, guarded steps and dead ends.

import { expect } from "@playwright/test";
import { button, card, download, editor, example, expectVerdict, link, MUTEX, tableRow, test, type } from "./site.ts";

test("a pasted SMV mutex with a bug shows its counterexample by process, and then its proof", async ({
  page,
  site,
}) => {
  await page.goto(site);
  await type(page, MUTEX.replace("other.state = waiting & turn", "turn"));
  await expectVerdict(page, "exclusive", "invalid");
  await expect(editor(page).locator(".token-keyword").first()).toHaveText("MODULE");
  const exclusive = card(page, "exclusive");
  await expect(exclusive.locator(".lane.heads .label")).toHaveText(["left", "right"]);
  await expect(exclusive.locator(".label.out span")).toHaveText(["turn", "state", "state"]);
  await button(exclusive, "Table").click();
  await expect(tableRow(exclusive, "state").last()).toHaveText("critical");
  await type(page, MUTEX);
  await expectVerdict(page, "exclusive", "valid");
  await expect(exclusive).toContainText("in every reachable state. A separate checker has confirmed the proof");
  expect((await download(page, "Save")).name).toBe("model.smv");
});

test("an SMV file has cuts, witnesses and a conversion, and says which CTL it cannot check", async ({ page, site }) => {
  await page.goto(link(site, `${MUTEX}SPEC AG EF turn = 0\nSPEC EF turn = 2`));
  await button(page, "Whose stopping breaks it?").click();
  await expect(card(page, "served")).toContainText("FAIRNESS left.running;");
  await button(card(page, "reachable"), "Witness").click();
  await expect(card(page, "reachable").getByRole("group", { name: "Timing diagram" })).toBeVisible();
  await expectVerdict(page, "ctl2", "unknown");
  await expect(card(page, "ctl2")).toContainText("AG EF turn = 0This CTL property is not plainly");
  await expect(card(page, "ctl3")).toContainText("Invalid: there is no such trace");
  await button(page, "Convert").click();
  await button(page, "Open it").click();
  await expect(editor(page)).toContainText("Converted from SMV");
  await expectVerdict(page, "served", "invalid");
});

test("an error in an SMV file is shown at its place, with a state", async ({ page, site }) => {
  await page.goto(link(site, MUTEX.replace("TRUE : state;", "")));
  await expect(page.getByRole("list", { name: "Problems" })).toContainText(
    /Error at 8:5.*not exhaustive: no condition holds when .*state = waiting/,
  );
});

test("pointing at the step that a component took lights its line", async ({ page, site }) => {
  await page.goto(link(site, example("peterson")));
  const lane = page.locator(".lane:not(:first-child)").filter({ has: page.getByTitle("step", { exact: true }) });
  await lane.getByText("#2").first().hover({ force: true });
  await expect(page.locator(".cm-line:has(.lit)")).toContainText("step at[i] = door:");
  await page.mouse.move(0, 0);
  await expect(editor(page).locator(".lit")).toHaveCount(0);
});

test("a dead end is shown beside the verdict, with the way there", async ({ page, site }) => {
  const moves = "trans s = idle & s' != idle | s = busy & s' = idle";
  const model = (more: string) =>
    `output s: {idle, busy, broken}; init s = idle; ${moves}${more}; guarantee g: G s != broken;`;
  await page.goto(link(site, model("")));
  await expectVerdict(page, "g", "valid");
  await expect(card(page, "g").locator(".card-head")).toContainText("dead end");
  const warning = page.locator("[data-dead-end]");
  await button(warning, "The way there").click();
  await button(warning, "Table").click();
  await expect(tableRow(warning, "s")).toHaveText(["idle", "broken"]);
  await type(page, model(" | s = broken & s' = s"));
  await expectVerdict(page, "g", "invalid");
  await expect(warning).toHaveCount(0);
});
