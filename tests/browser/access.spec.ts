import { AxeBuilder } from "@axe-core/playwright";
import { expect, type Locator, type Page } from "@playwright/test";
import { answer, button, card, example, expectVerdict, link, openExample, test, type } from "./site.ts";

/** Goes through the main views, and calls back at each. */
async function visitViews(page: Page, site: string, inspect: (view: string) => Promise<void>) {
  await page.goto(site);
  await button(page, "Whose stopping breaks it?").click();
  await button(page, "{c1}").click();
  await page.getByLabel("Local trace of").selectOption("c1");
  await page.locator(".fold").first().click();
  await button(page, "Options").click();
  await button(page, "Edit").click();
  await button(page, "try1 at step 0").click();
  await inspect("an edited counterexample");
  await button(page, "Table").click();
  await inspect("a trace as a table");
  await button(page, "Rewriting").click();
  await button(page, "Step through").click();
  await inspect("the explorer");
  for (const dialog of ["Examples", "Syntax", "Share"]) {
    await button(page, dialog).click();
    await inspect(dialog);
    await page.keyboard.press("Escape");
  }
  await openExample(page, "A vacuous proof");
  await expectVerdict(page, "anything", "valid");
  await inspect("vacuity");
  await openExample(page, "Circular reasoning, and its cure");
  await expectVerdict(page, "by_induction", "valid");
  await card(page, "by_circle").locator("summary").first().click();
  await inspect("contracts");
  await openExample(page, "An OCRA file");
  await page.getByRole("switch").check();
  await expectVerdict(page, "drains", "invalid");
  await inspect("an OCRA file");
  await button(page, "Convert").click();
  await inspect("a conversion");
  await page.keyboard.press("Escape");
  await openExample(page, "An SMV file");
  await expectVerdict(page, "reachable", "valid");
  await inspect("an SMV file");
  await openExample(page, "An implementation");
  await button(page, "The way there").click();
  await inspect("a dead end");
  await button(page, "States").click();
  await expect(page.locator("[data-states]")).toBeVisible();
  await inspect("the states");
  await button(page, "The way there").click();
  await expect(page.locator('[data-step="3"] .messages')).toContainText("dead end");
  await inspect("the simulator");
  await button(page, "Verdicts").click();
  await type(page, "G (p -> Fq)");
  await expect(page.locator("[data-satisfiable] .warning")).toBeVisible();
  await inspect("a formula");
  await type(page, example("counter").replace("tick,", "tock,"));
  await expect(page.getByText("the model has errors")).toBeVisible();
  await inspect("an error");
  await openExample(page, "A trigger that never occurs");
  await type(page, `${example("untriggered")} component idle { output z: bool; guarantee G z; }`);
  await expect(page.locator(".argument")).toContainText("idle");
  await button(page, "Why is it valid?").click();
  await expect(page.locator(".spare").first()).toBeVisible();
  await inspect("an explanation");
  await type(page, "G p\nG q");
  await expect(page.locator("[data-relation]")).toBeVisible();
  await button(page, "Differences").click();
  await inspect("a comparison");
  await openExample(page, "Repair the sender");
  await button(page, "rec at step 0").click();
  await answer(page, "repaired", "G F run(c2)");
  await expect(page.getByText("Still invalid:")).toBeVisible();
  await button(page, "Hand in").click();
  await inspect("a trace and a schedule as answers");
  await openExample(page, "Say it in LTL");
  await answer(page, "never", "Gopen");
  await answer(page, "again", "G F bell");
  await expect(page.getByText("Too strong:")).toBeVisible();
  await inspect("formulas as answers");
  await openExample(page, "Table 1, live");
  await expect(page.locator("td[data-verdict]").nth(5)).toBeAttached();
  await inspect("Table 1");
  await page.goto("about:blank");
  await page.goto(`${link(site, "G p")}&embed`);
  await expect(page.locator("[data-satisfiable]")).toBeVisible();
  await inspect("a compact embed");
}

for (const colorScheme of ["light", "dark"] as const) {
  test(`axe finds no violation in the ${colorScheme} theme`, async ({ page, site }) => {
    await page.emulateMedia({ colorScheme });
    await visitViews(page, site, async (view) => {
      const { violations } = await new AxeBuilder({ page }).analyze();
      const found = violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html.slice(0, 200)}`));
      expect.soft(found, view).toEqual([]);
    });
  });
}

test("the layout holds at 360 px", async ({ page, site }) => {
  await page.setViewportSize({ width: 360, height: 720 });
  await visitViews(page, site, async (view) => {
    const overflow = () =>
      page
        .locator("html, dialog, .card, .panel")
        .evaluateAll((all) => all.filter((it) => it.scrollWidth > it.clientWidth).length);
    await expect.poll(overflow, view).toBe(0);
  });
});

test("reduced motion is respected", async ({ page, site }) => {
  await page.goto(site);
  await expect(button(page, "Play")).toBeVisible();
  await expect(page.locator(".position")).toHaveText("Step 0");
  await expect(page.locator(".cursor")).toHaveCSS("transition-duration", "0s");
});

test("the main flow works by keyboard alone", async ({ page, site }) => {
  const tabTo = async (target: Locator, ...keys: string[]) => {
    for (let presses = 0; !(await target.evaluate((it) => it === document.activeElement)); presses++) {
      expect(presses, "Tab presses").toBeLessThan(80);
      await page.keyboard.press("Tab");
    }
    for (const key of keys) await page.keyboard.press(key);
  };
  await page.goto(site);
  await tabTo(button(page, "Examples"), "Enter");
  await tabTo(page.getByRole("button", { name: /^Stopping/ }), "Enter");
  await expect(button(page, "Examples")).toBeFocused();
  await expectVerdict(page, "answered", "invalid");
  await tabTo(button(page, "Edit"), "Enter");
  await expect(button(page, "Edit")).toBeFocused();
  await tabTo(page.getByRole("group", { name: "Timing diagram" }), "End", "Home", "ArrowRight");
  await tabTo(button(page, "run(c) at step 1"), "Space");
  await expect(card(page, "answered")).toContainText("You have edited this trace");
  await expect(button(page, "run(c) at step 1")).toBeFocused();
  await tabTo(page.locator(".fold").first(), "Enter");
  await expect(page.getByTitle("i → F o", { exact: true })).toBeVisible();
  await expect(page.locator(".fold").first()).toBeFocused();
  await tabTo(page.getByRole("radio", { name: "(TrR)" }), "ArrowRight");
  await expectVerdict(page, "answered", "valid");
  await tabTo(button(page, "Rewriting"), "Enter");
  await tabTo(button(page, "Step through"), "Enter");
  await tabTo(button(page, "Next rule"), "Enter");
  await expect(page.getByRole("region", { name: "Base" })).toContainText("Rule: until");
  await expect(button(page, "Next rule")).toBeFocused();
});
