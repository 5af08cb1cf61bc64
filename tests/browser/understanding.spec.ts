import { expect } from "@playwright/test";
import { button, download, example, expectVerdict, link, linkWithTrace, sharedLink, tableRow, test } from "./site.ts";

const step = (i: boolean, o: boolean, run: boolean) => ({ i, o, "run(c)": run });
/** `c` misses nothing, and answers the input of step 0. */
const ANSWERED = { steps: [step(true, false, true), step(false, true, false), step(false, true, true)], loop: 2 };

test("pointing at a subformula lights up what it became, and names the rule", async ({ page, site, context }) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await page.goto(`${link(site, example("tour-component"))}&view=rewriting`);
  const panel = (name: string) => page.getByRole("region", { name });
  const lit = async (name: string) => (await panel(name).locator(".lit").allTextContents()).join("");
  await panel("Original").getByText("X", { exact: true }).hover();
  await expect.poll(() => lit("Optimized")).toBe("end ∨ X o");
  await expect(panel("Optimized")).toContainText("Rule: next, weak (−)shortened by stutter tolerance");
  await expect(panel("Base")).toContainText("X a ↦ X (state R (¬state ∨ a))");
  await expect(panel("Base")).not.toContainText("shortened");
  await panel("Base").getByText("i", { exact: true }).hover();
  await expect.poll(() => lit("Original")).toBe("i");
  await expect(panel("Base")).toContainText("input atom, strong (+)");

  await button(page, "Step through").click();
  await expect(panel("Optimized").locator("div.math")).toHaveText("ℛ⁻(G (i → X o))");
  await button(page, "Next rule").click();
  await expect(panel("Optimized").locator("div.math")).toContainText("ℛ⁻(i → X o)");

  const clipboard = () => page.evaluate(() => navigator.clipboard.readText());
  await button(panel("Original"), "Copy text").click();
  await expect.poll(clipboard).toBe("G (i -> X o)");
  await button(panel("Original"), "Copy LaTeX").click();
  await expect.poll(clipboard).toContain("\\mathit{i} \\rightarrow");
});

test("a trace plays, pauses, steps and scrubs, and the wiring follows", async ({ page, site }) => {
  await page.goto(linkWithTrace(site, example("tour-schedule"), "answered", ANSWERED));
  const [position, wiring] = [page.locator(".position"), page.locator(".wiring")];
  await expect(wiring).toContainText("i ●o ○cruns");
  await button(page, "Next step").click();
  await expect(wiring).toContainText("i ○o ●cwaits");
  await button(page, "Previous step").click();
  await expect(position).toHaveText("Step 0");
  await button(page, "Play").click();
  await expect(position).toHaveText("Step 2");
  await button(page, "Pause").click();
  await page.getByRole("slider").fill("1");
  await expect(position).toHaveText("Step 1");
});

test("a formula unfolds, and the loop unrolls until past operators settle", async ({ page, site }) => {
  await page.goto(linkWithTrace(site, "G Y Y p", "formula", { steps: [{ p: true }], loop: 0 }));
  await page.getByTitle("formula: G Y Y p").click();
  await page.getByTitle("Y Y p", { exact: true }).click();
  await button(page, "Table").click();
  await expect(tableRow(page, "Y Y p")).toHaveText(["false", "false", "true"]);
  await expect(tableRow(page, "Y p")).toHaveText(["false", "true", "true"]);
  await expect(page.locator("caption")).toContainText("After step 2 it goes back to step 2");
});

test("editing a trace keeps both sides of the theorem in step, and points out a broken frame", async ({
  page,
  site,
}) => {
  await page.goto(linkWithTrace(site, example("tour-schedule"), "answered", ANSWERED));
  await page.getByLabel("Local trace of").selectOption("c");
  const [theorem, status] = [page.locator(".theorem"), page.getByRole("status").filter({ hasText: "You have edited" })];
  await expect(theorem).toContainText("holds on the local trace, and its rewriting holds");
  await button(page, "Edit").click();
  await page.getByRole("slider").fill("1");
  await button(page, "o at step 1").click();
  await expect(status).toContainText("The frame condition is broken: o changes after step 1, where c does not run");
  const lane = page
    .locator(".lane")
    .filter({ has: page.getByTitle("o", { exact: true }) })
    .first()
    .locator(".wave");
  await lane.click({ position: { x: ((await lane.boundingBox())?.width ?? 0) - 20, y: 10 } });
  await expect(theorem).toContainText("fails on the local trace, and its rewriting fails");
  await expect(status).toContainText("The premise c.guarantee1 fails");
  await expect(status).not.toContainText("frame");

  await button(page, "Add a step after 2").click();
  await page.getByLabel("After the last step").selectOption("loop to step 0");
  await page.getByRole("slider").fill("1");
  await button(page, "Remove step 1").click();
  const shared = await sharedLink(page);
  await button(page, "Discard my edits").click();
  await expect(status).toHaveCount(0);
  await page.goto(shared);
  await button(page, "Table").click();
  await expect(tableRow(page, "run(c)")).toHaveText(["true", "true", "true"]);
  await expect(page.locator("caption").first()).toContainText("goes back to step 0");
});

test("a stopped component's own trace is finite, with weak truth", async ({ page, site }) => {
  const run = { steps: [step(true, false, true), step(false, false, false)], loop: 1 };
  await page.goto(linkWithTrace(site, example("tour-stopping"), "answered", run));
  await expect(page.getByRole("status").filter({ hasText: "You have edited" })).toContainText(
    "so it is a counterexample",
  );
  await page.getByLabel("Local trace of").selectOption("c");
  const svg = (await download(page, "Export SVG")).bytes.toString();
  const labels = await page.evaluate((markup) => {
    const texts = new DOMParser().parseFromString(markup, "image/svg+xml").querySelectorAll("svg text");
    return [...texts].map((text) => text.textContent);
  }, svg);
  expect(labels).toEqual(expect.arrayContaining(["stopped", "loop", "end", "weak", "answered: G (i → F o)"]));
  await button(page, "Table").click();
  await expect(page.locator("caption").last()).toContainText("It ends at step 1, which has no inputs");
});

test("defaults and last inputs are shown, and links keep them", async ({ page, site }) => {
  await page.goto(link(site, "input n: 0..3;\nguarantee first: n @P true != 2;"));
  await expectVerdict(page, "first", "invalid");
  await expect(page.getByText("Default of n @P true: 2")).toBeVisible();

  const run = { steps: [{}], loop: null, last_inputs: { n: 1 }, defaults: [{ block: "", term: "n'", value: 2 }] };
  await page.goto(linkWithTrace(site, "input n: 0..3;\nguarantee last: n' != n;", "last", run, { finite: true }));
  await button(page, "Edit").click();
  await page.getByLabel("Last input n").fill("3");
  await page.keyboard.press("Enter");
  const shared = await sharedLink(page);
  await page.goto("about:blank");
  await page.goto(shared);
  await expect(page.getByText("Last input n: 3")).toBeVisible();
  await expect(page.getByText("Default of n': 2")).toBeVisible();
});

test("a trace that does not fit the model says so", async ({ page, site }) => {
  await page.goto(linkWithTrace(site, example("tour-schedule"), "answered", { ...ANSWERED, loop: 9 }));
  await expect(page.getByText("This trace does not fit the model")).toBeVisible();
  await button(page, "Discard my edits").click();
  await expectVerdict(page, "answered", "valid");
});

test("a trace of 100 steps and 20 components plays without drawing its lanes again", async ({ page, site }) => {
  const stages = Array.from({ length: 20 }, (_, index) => index + 1);
  const components = stages.map(
    (n) => `component c${n} { input s${n - 1}: bool; output s${n}: bool; guarantee G F s${n}; }`,
  );
  const state = (at: number) =>
    stages.flatMap((n) => [
      [`s${n}`, (at + n) % 3 === 0],
      [`run(c${n})`, (at + n) % 3 !== 1],
    ]);
  const steps = Array.from({ length: 100 }, (_, at) => ({ s0: at % 2 === 0, ...Object.fromEntries(state(at)) }));
  await page.goto(linkWithTrace(site, `${components.join("\n")}\nguarantee goal: G s0;`, "goal", { steps, loop: 1 }));
  await expectVerdict(page, "goal", "invalid");
  const lanes = page.getByRole("group", { name: "Timing diagram" });
  await page.getByRole("slider").fill("90");
  const changes = await lanes.evaluateHandle((element) => {
    const seen: string[] = [];
    const note = (records: MutationRecord[]) =>
      seen.push(...records.map(({ target }) => (target as Element).className));
    new MutationObserver(note).observe(element, { subtree: true, childList: true, attributes: true });
    return seen;
  });
  await button(page, "Play").click();
  await expect.poll(async () => (await changes.jsonValue()).length).toBeGreaterThan(3);
  await button(page, "Pause").click();
  expect(new Set(await changes.jsonValue())).toEqual(new Set(["cursor"]));
  await page.getByRole("slider").fill("99");
  await expect(lanes.getByText("99", { exact: true }).first()).toBeInViewport();
});
