import { expect } from "@playwright/test";
import {
  button,
  card,
  download,
  ENDLESS,
  editorText,
  example,
  expectVerdict,
  link,
  openExample,
  test,
  type,
} from "./site.ts";

test("the page opens on the simplified sender and animates c1 stopping", async ({ page, site }) => {
  await page.emulateMedia({ reducedMotion: "no-preference" });
  await page.goto(site);
  await expectVerdict(page, "delivered", "invalid");
  await expect(card(page, "delivered")).toContainText(/Invalid: .*c1.* stops/);
  await expect(page.locator(".wiring")).toContainText("c1stopped");
  await expect(page.locator(".position")).not.toHaveText("Step 0");
  await expect(page.getByRole("group", { name: "Timing diagram" })).toContainText("loop");
  await page.getByRole("radio", { name: "None stops" }).check();
  await expectVerdict(page, "delivered", "valid");
});

test("Figure 1 is proved in mode trr, with an example run", async ({ page, site }) => {
  await page.goto(link(site, example("sender")));
  await expectVerdict(page, "delivered", "valid");
  await expect(card(page, "delivered")).toContainText("confirmed the proof");
  await button(page, "Example run").click();
  await expect(page.getByRole("group", { name: "Timing diagram" })).toContainText("outf");
});

test("a long search shows progress and can be stopped, and a new one completes", async ({ page, site }) => {
  await page.goto(link(site, ENDLESS));
  await expect(page.locator(".progress")).toHaveText(/Checking prime: depth \d+, \d+ frames, [1-9]\d* s/);
  await button(page, "Stop").click();
  await expectVerdict(page, "prime", "unknown");
  await type(page, example("sender-simplified"));
  await expectVerdict(page, "delivered", "invalid");
});

test("the time limit gives unknown, and keep going lifts it", async ({ page, site }) => {
  await page.goto(link(site, ENDLESS));
  await button(page, "Options").click();
  await page.getByLabel("Time limit").fill("1");
  await page.keyboard.press("Enter");
  await expect(card(page, "prime")).toContainText("Out of time");
  await button(page, "Keep going").click();
  await expect(page.locator(".progress")).toHaveText(/, [3-9] s/);
  await expect(card(page, "prime")).not.toHaveAttribute("data-verdict");
});

test("bounded search says unknown, and keep going doubles the bound", async ({ page, site }) => {
  await page.goto(link(site, example("sender")));
  await button(page, "Options").click();
  await page.getByLabel("Search").selectOption("Counterexamples only (BMC)");
  await page.getByLabel("Bound").fill("3");
  await page.keyboard.press("Enter");
  await expect(card(page, "delivered")).toContainText("No counterexample of up to 3 steps");
  await button(page, "Keep going").click();
  await expect(card(page, "delivered")).toContainText("No counterexample of up to 6 steps");
});

test("finite traces are drawn with an end, and refused where none stops", async ({ page, site }) => {
  await page.goto(link(site, `${example("counter")}\nguarantee low: G (count < 3);`));
  await expectVerdict(page, "counter.below3", "invalid");
  await expect(card(page, "counter.below3").getByRole("group", { name: "Timing diagram" })).toContainText("end");
  await button(page, "Options").click();
  await page.getByLabel("Technique").selectOption("Weak-to-safety");
  await page.getByLabel("Rewriting", { exact: true }).selectOption("Base");
  await expectVerdict(page, "counter.below3", "invalid");
  await expectVerdict(page, "low", "valid");
  await expect(card(page, "low").locator(".badge")).toHaveText("Rests on a refuted guarantee");
  await page.getByLabel("finite traces").check();
  await page.getByRole("radio", { name: "(TrR+F)" }).check();
  await expect(page.getByRole("alert")).toContainText("inite");
  await expect(page.locator("[data-verdict]")).toHaveCount(0);
});

test("a vacuous proof does not look like success", async ({ page, site }) => {
  await page.goto(link(site, example("contradiction")));
  await expect(card(page, "anything").locator(".badge")).toHaveText("Vacuously valid");
  await expect(page.locator("[data-vacuous] li")).toContainText(["schedule 1", "schedule 2", "blinker.guarantee1"]);
});

test("a right system with a weak guarantee is told from a wrong one", async ({ page, site }) => {
  await page.goto(link(site, example("weak-guarantee")));
  await expectVerdict(page, "stays_on", "invalid");
  await expect(card(page, "stays_on")).toContainText("The system is right, and the guarantees are too weak");
  await type(page, example("weak-guarantee").replace("(on | set)", "set"));
  await expect(card(page, "stays_on")).toContainText("The system itself is wrong");
});

test("the argument is a tree of what each result rests on", async ({ page, site }) => {
  await page.goto(link(site, example("relay-hierarchy")));
  const line = (name: string) => page.locator(`.argument li:has(> code:text-is("${name}"))`);
  await expect(line("answered")).toContainText("Refuted");
  await expect(line("line.latch.holds")).toContainText("Proved");
  await type(page, example("sender"));
  await expect(line("c3.guarantee1")).toContainText("Trusted");
});

test("cuts name whose stopping breaks it, and their schedule mends it", async ({ page, site }) => {
  await page.goto(link(site, example("crossing")));
  await button(page, "Whose stopping breaks it?").click();
  const cuts = page.getByRole("group", { name: "Minimal cuts" });
  for (const component of ["cars", "people"]) {
    await button(cuts, `{${component}}`).click();
    await expect(card(page, "served").locator(".says")).toContainText(component);
  }
  await button(cuts, "Add it to the model").click();
  await expectVerdict(page, "served", "valid");
  expect(await editorText(page)).toContain("schedule G F run(cars)");
});

test("all 21 verdicts of Table 1 match the paper's", async ({ page, site }) => {
  await page.goto(site);
  await openExample(page, "Table 1, live");
  const cells = page.locator("td[data-verdict]");
  await expect(cells).toHaveCount(21, { timeout: 240_000 });
  const verdicts = await cells.evaluateAll((all) => all.map((cell) => cell.dataset.verdict?.[0]).join(""));
  expect(verdicts.match(/.../g)).toEqual(["ivv", "ivv", "vvv", "ivv", "ivv", "ivv", "vvv"]);
  await expect(page.getByText("21 of 21 verdicts match")).toBeVisible();
});

test("a problem goes on to other tools as SMV and AIGER", async ({ page, site }) => {
  await page.goto(link(site, example("sender")));
  await button(page, "Options").click();
  const smv = await download(page, "Download SMV");
  expect([smv.name, smv.bytes.includes("LTLSPEC")]).toEqual(["delivered.smv", true]);
  expect((await download(page, "Download AIGER")).bytes.toString("latin1")).toMatch(/^aig \d+/);
});

test("editing one guarantee checks only that one again", async ({ page, site }) => {
  const asked = new Set<string>();
  await page.exposeFunction("asked", (goal: string) => void asked.add(goal));
  await page.addInitScript(`{
    const post = Worker.prototype.postMessage;
    Worker.prototype.postMessage = function (order) {
      if (order.Answer?.request.question === "Check") asked(JSON.stringify(order.Answer.request.goal));
      post.call(this, order);
    };
  }`);
  await page.goto(link(site, example("crossing")));
  await expectVerdict(page, "served", "invalid");
  await expect(page.locator(".status .spinner")).toHaveCount(0);
  asked.clear();
  await type(page, example("crossing").replace("G (walk -> light = red)", "G (walk -> light = green)"));
  await expectVerdict(page, "safe", "invalid");
  await expect(page.locator("[data-verdict]")).toHaveCount(3);
  expect([...asked]).toEqual([JSON.stringify({ Promise: { block: 0, index: 0 } })]);
});

test("two options that change before the page is drawn again both count", async ({ page, site }) => {
  await page.goto(link(site, example("weak-guarantee")));
  await button(page, "Options").click();
  await page.getByLabel("Flat").evaluate((flat: HTMLElement) => {
    flat.click();
    document.querySelectorAll<HTMLElement>("[name=mode]")[1].click();
  });
  await expect(page.getByRole("radio", { name: "(TrR+F)" })).toBeChecked();
  await expect(button(page, "Options flat")).toBeVisible();
});
