import { expect } from "@playwright/test";
import {
  button,
  card,
  download,
  drop,
  editor,
  editorText,
  example,
  expectVerdict,
  hostPage,
  link,
  openExample,
  sharedLink,
  TANK,
  tableRow,
  test,
  type,
} from "./site.ts";

test("a dropped OCRA file gets its verdicts, and with asynchrony a component stops", async ({ page, site }) => {
  await page.goto(site);
  await drop(page, "tank.txt", TANK.replaceAll("\n", "\r\n"));
  await expectVerdict(page, "drains", "valid");
  await expectVerdict(page, "no_waste", "valid");
  await expect(editor(page).locator(".token-keyword").filter({ hasText: "INTERFACE" }).first()).toBeVisible();
  await expect(page.getByRole("radiogroup", { name: "Mode" })).toHaveCount(0);

  await page.getByRole("switch", { name: "Asynchronous" }).check();
  await expectVerdict(page, "drains", "invalid");
  await expectVerdict(page, "no_waste", "valid");
  await expect(page.getByRole("group", { name: "Under asynchrony" })).toContainText(
    "drains Invalid only under asynchronyno_waste Valid",
  );
  const drains = card(page, "drains");
  await expect(drains).toContainText(/(controller|valve) (never runs|stops after)/);
  await expect(drains).toContainText("Asynchrony breaks it.");
  await button(drains, "Play").click();
  await expect(drains.locator(".position")).not.toHaveText("Step 0");
  await expect(drains.locator(".wiring")).toContainText("stopped");
  await drains.locator(".fold").filter({ hasText: "always (level = 3 implies in the future draining)" }).click();
  await expect(
    drains.locator(".fold").getByText("level = 3 implies in the future draining", { exact: true }),
  ).toBeVisible();

  await button(drains, "Whose stopping breaks it?").click();
  await button(drains, "{valve}").click();
  await button(drains, "Table").click();
  await expect(tableRow(page, "run(valve)").last()).toHaveText("false");
  await expect(tableRow(page, "run(controller)").filter({ hasText: "true" }).first()).toBeVisible();
  await page.getByRole("radio", { name: "(TrR+F)" }).check();
  await expectVerdict(page, "drains", "valid");
});

test("a link and an embed keep an OCRA text and its switches", async ({ page, site }) => {
  await page.goto(`${link(site, TANK)}&async&assumptions=strong`);
  await expectVerdict(page, "drains", "invalid");
  const shared = await sharedLink(page);
  const script = await sharedLink(page, "Script");
  await page.goto("about:blank");
  await page.goto(shared);
  await expectVerdict(page, "drains", "invalid");
  await expect(page.getByRole("button", { name: "Options strong" })).toBeVisible();
  const host = await hostPage(script);
  await page.goto(host.address);
  const frame = page.locator("iframe").contentFrame();
  await expectVerdict(frame, "drains", "invalid");
  await frame.getByRole("switch").uncheck();
  await expectVerdict(frame, "drains", "valid");
  host.close();
});

test("a pasted OCRA text shows its errors, and with nothing to check, a run", async ({ page, site }) => {
  await page.goto(site);
  await type(page, TANK.replace("level: 0..3", "level: continuous"));
  await expect(page.getByRole("list", { name: "Problems" })).toContainText("Error at 6:21the type continuous");
  await type(page, TANK.replace(/.*REFINEDBY.*/g, ""));
  await expect(page.getByText("There is nothing to check")).toBeVisible();
  await expect(page.getByRole("group", { name: "Timing diagram" })).toContainText("position");
  await expect(page.locator("[data-guarantee]")).toHaveCount(0);
});

test("a conversion opens with the same verdicts, and the original stays as a draft", async ({ page, site }) => {
  await page.goto(link(site, TANK));
  await expectVerdict(page, "drains", "valid");
  await button(page, "Convert").click();
  const text = await page.getByRole("textbox", { name: "The conversion" }).inputValue();
  expect((await download(page, "Download")).bytes.toString()).toBe(text);
  await button(page, "Open it").click();
  await expect(editor(page)).toContainText("component controller {");
  await expectVerdict(page, "drains", "valid");
  await expect(page.getByRole("radio", { name: "(TrR+F)" })).toBeChecked();
  await openExample(page, "A controller empties a full tank through a valve.");
  await expect.poll(() => editorText(page)).toContain("COMPONENT Tank system");
});

test("a contract reads as one thing, and a trace marks where an assumption fails", async ({ page, site }) => {
  await page.goto(link(site, example("assumptions").replace("G demand < 5", "demand = 0")));
  await expectVerdict(page, "safe", "invalid");
  await expectVerdict(page, "limiter.assume@safe", "invalid");
  const safe = card(page, "safe");
  await expect(safe.locator("dt")).toHaveText(["Assumes", "Promises", "Rests on"]);
  await safe.locator("summary").click();
  await expect(safe.locator("details dd")).toHaveText(["G (demand < 7)", "G (power < 7)"]);
  await expect(safe.locator(".says")).toContainText("limiter promises nothing from step 1, where demand < 7 fails");
  await button(safe, "Table").click();
  await expect(tableRow(page, "assumption first fails at step 1: demand < 7").nth(1)).toHaveText("first fails");
});

test("the two readings of assumptions are a click apart, in the explorer too", async ({ page, site }) => {
  await page.goto(site);
  await openExample(page, "Weak against strong");
  await expectVerdict(page, "safe", "valid");
  await page.getByRole("radio", { name: "(strong)" }).check();
  await expectVerdict(page, "safe", "invalid");
  await button(page, "Rewriting").click();
  await page.getByLabel("Guarantee").selectOption("limiter.capped, its assumption");
  await expect(page.getByText("¬ℛ(¬φ) → ℛ(ψ)")).toBeVisible();
  await expect(page.getByRole("region", { name: "With events" }).locator("div.math")).toHaveText(
    /¬G \(¬run\s*U \(run\s*∧ demand < 7\)\)/,
  );
});

test("the summary under asynchrony marks what is vacuous, and what fails in step too", async ({ page, site }) => {
  const contract = (name: string, assume: string, guarantee: string) =>
    `CONTRACT ${name} assume: ${assume}; guarantee: ${guarantee};`;
  // In step the two echoes contradict each other. Out of step, each can miss what it would have to answer.
  const text = `COMPONENT Top system INTERFACE INPUT PORT i: boolean; OUTPUT PORT o: boolean;
    ${contract("empty", "false", "always o")} ${contract("wrong", "true", "never o")}
    ${contract("clash", "always i", "always o")}
    REFINEMENT SUB a: Echo; CONNECTION a.i := i; CONNECTION o := a.o;
    CONTRACT empty REFINEDBY a.yes; CONTRACT wrong REFINEDBY a.yes; CONTRACT clash REFINEDBY a.yes, a.no;
    COMPONENT Echo INTERFACE INPUT PORT i: boolean; OUTPUT PORT o: boolean;
    ${contract("yes", "true", "always (i implies then o)")} ${contract("no", "true", "always (i implies then not o)")}`;
  await page.goto(`${link(site, text)}&async`);
  await expect(page.getByRole("group", { name: "Under asynchrony" }).locator("> span")).toHaveText([
    "empty Vacuously valid",
    "wrong Invalid in step too",
    "clash Invalid and vacuous in step",
  ]);
  await expect(card(page, "wrong")).toContainText("It also fails when all run at every step");
  await expect(card(page, "clash")).toContainText("In step it is valid only vacuously");
});
