// Running a model by hand, and its states.

import type { FrameLocator, Locator, Page } from "@playwright/test";
import { expect } from "@playwright/test";
import {
  button,
  COUNTING,
  card,
  editor,
  example,
  expectVerdict,
  hostPage,
  link,
  openExample,
  packedLink,
  sharedLink,
  tableRow,
  test,
  type,
} from "./site.ts";

const SHADOWED = `MODULE main
VAR light : {red, green, amber};
ASSIGN
  init(light) := red;
  next(light) := case
    light = red : green;
    light != red : red;
    light = green : amber;
    TRUE : light;
  esac;`;

const COUNTER = "component c { output n: 0..7 = 0; step n < 7: n := n + 1; }\nschedule G run(c);";

type Scope = Page | FrameLocator;
const atStep = (scope: Scope, step: number) => expect(scope.locator(`[data-step="${step}"]`)).toBeVisible();
const signal = (scope: Scope, name: string) => scope.getByRole("group", { name, exact: true });
const messages = (scope: Scope) => scope.locator(".messages");
const tab = (scope: Scope, name: string) => button(scope.getByRole("navigation", { name: "Views" }), name);
const states = (scope: Scope) => scope.getByRole("group", { name: "The graph of states" }).getByRole("button");

async function runUntil(page: Page, formula: string) {
  await page.getByRole("textbox", { name: "A formula" }).fill(formula);
  await button(page, "Run until it holds").click();
}

for (const [way, options] of Object.entries({
  mouse: {},
  keyboard: {},
  phone: { viewport: { width: 375, height: 667 }, hasTouch: true },
})) {
  test.describe(`by ${way}`, () => {
    test.use(options);
    const use = (control: Locator) =>
      way === "keyboard" ? control.press("Enter") : way === "phone" ? control.tap() : control.click();
    const choose = async (page: Page, name: string, value: string) => {
      await use(button(signal(page, name), value));
      await expect(button(signal(page, name), value)).toHaveAttribute("aria-pressed", "true");
    };
    const stepTo = async (page: Page, step: number) => {
      await use(button(page, "Step"));
      await atStep(page, step);
    };

    test("a message is lost in the simplified sender", async ({ page, site }) => {
      await page.goto(`${site}#example=sender-simplified`);
      await use(tab(page, "Simulator"));
      await choose(page, "send1", "false");
      await choose(page, "send", "false");
      await choose(page, "rec1", "true");
      await stepTo(page, 1);
      await choose(page, "send1", "false");
      await use(button(page, "Stop c1 for good"));
      await expect(page.locator(".simulator")).toContainText("weak");
      await use(button(page, "Close the loop"));
      await expect(button(page, "Return to the run")).toBeVisible();
      await use(button(page, "Table"));
      await expect(tableRow(page, "send1").first()).toBeVisible();
      expect(new Set(await tableRow(page, "send").allTextContents())).toEqual(new Set(["false"]));
      expect(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth)).toBe(true);
    });

    test("the philosophers walk into their deadlock", async ({ page, site }) => {
      await page.goto(`${site}#example=philosophers&view=simulator`);
      for (const seat of [0, 1, 2]) {
        await choose(page, `run(p[${seat}])`, "runs");
        await stepTo(page, seat + 1);
      }
      await expect(messages(page)).toContainText("p[0] waits for !taken[1]");
      await use(tab(page, "States"));
      await expect(page.locator(".state.stuck.lit")).toHaveCount(1);
    });

    test("a shadowed arm is found", async ({ page, site }) => {
      await page.goto(link(site, SHADOWED));
      await stepTo(page, 1);
      await stepTo(page, 2);
      await use(button(page, "light"));
      await expect(messages(page)).toContainText("Line 7 gave light this value");
      await use(tab(page, "States"));
      await expect(page.locator("[data-states] .callout")).toContainText("light = green");
    });
  });
}

test("the tour's second stop refuses a choice, and marks the premise", async ({ page, site }) => {
  await page.goto(site);
  await openExample(page, "Run it by hand");
  await expect(signal(page, "reply")).toHaveAttribute("data-freedom", "forced");
  await expect(signal(page, "request")).toHaveAttribute("data-freedom", "free");
  await button(signal(page, "reply"), "true").click();
  await expect(messages(page)).toContainText("server.modest");
  expect((await editor(page).locator(".lit").allTextContents()).join("")).toBe("G (reply -> Y O request)");
});

test("a run comes back after a reload, after Back and from a link", async ({ page, site, context }) => {
  await page.goto(`${link(site, COUNTER)}&view=simulator`);
  await runUntil(page, "n = 3");
  await atStep(page, 3);
  await button(page, "Back").click();
  await atStep(page, 2);
  const second = await context.newPage();
  await second.goto(await sharedLink(page));
  await atStep(second, 2);
  await page.reload();
  await atStep(page, 2);
  await openExample(page, "Run it by hand");
  await atStep(page, 0);
  await page.goBack();
  await expect(page.getByRole("heading", { name: "Step 2 of 3" })).toBeVisible();
  await button(page, "Start again").click();
  await atStep(page, 0);
  await button(page, "Bring the earlier run back").click();
  await atStep(page, 2);
});

test("an edit cuts the run, and undoing it brings the rest back", async ({ page, site }) => {
  await page.goto(`${link(site, COUNTER)}&view=simulator`);
  await runUntil(page, "n = 5");
  await atStep(page, 5);
  await type(page, COUNTER.replace("n < 7", "n < 2"));
  await expect(messages(page)).toContainText("The run is cut at step 3");
  await button(page, "Back").click();
  await atStep(page, 2);
  await editor(page).press("ControlOrMeta+z");
  await expect(page.getByRole("heading", { name: "Step 2 of 5" })).toBeVisible();
});

test("a counterexample is continued by hand", async ({ page, site }) => {
  await page.goto(packedLink(site, { model: example("philosophers"), run: { rows: ["F taken[0]"] } }));
  await expectVerdict(page, "no_deadlock", "invalid");
  await expect(card(page, "no_deadlock").locator("[data-seconds]")).toBeAttached();
  await card(page, "no_deadlock").getByRole("slider").first().press("End");
  await button(card(page, "no_deadlock"), "Continue from here").click();
  await expect(button(signal(page, "at[2]"), "hungry")).toHaveAttribute("aria-pressed", "true");
  await expect(button(page, "Remove the row F taken[0]")).toBeVisible();
});

test("the way to a finding is one of the implementations, whatever the run was", async ({ page, site }) => {
  await page.goto(`${site}#example=counter&view=simulator`);
  await button(page, "Use only the guarantees").click();
  await expect(button(page, "Use the implementations")).toBeVisible();
  await tab(page, "States").click();
  await button(page, "The way there").click();
  await atStep(page, 3);
  await expect(messages(page)).toContainText("dead end");
});

test("a slow search can be cancelled, and the run goes on", async ({ page, site }) => {
  await page.goto(`${link(site, COUNTING)}&view=simulator`);
  await runUntil(page, "n = 2000000000");
  await button(page, "Cancel").click();
  await button(page, "Step").click();
  await atStep(page, 1);
});

test("a long run has its step numbers wherever it is scrolled", async ({ page, site }) => {
  await page.goto(`${link(site, COUNTER.replaceAll("7", "90"))}&view=simulator`);
  await runUntil(page, "n = 90");
  const lanes = page.getByRole("group", { name: "Timing diagram" });
  await expect(lanes.getByText("89", { exact: true }).first()).toBeVisible();
  await lanes.press("Home");
  await expect(lanes.getByText("2", { exact: true }).first()).toBeVisible();
});

test("a state gives the way there, and a formula colours the states", async ({ page, site }) => {
  await page.goto(`${site}#example=river&view=states`);
  await expect(states(page)).toHaveCount(16);
  await page.getByRole("textbox", { name: "Colour the states where this holds" }).fill("safe");
  await page.keyboard.press("Enter");
  await expect(page.locator(".state.coloured")).toHaveCount(10);
  await states(page).last().click();
  await expect(messages(page)).toContainText("After 6 steps");
  await button(page, "boat").click();
  await expect(states(page)).toHaveCount(8);
});

test("an embed shows a run alone, in about 300 px", async ({ page, site }) => {
  const steps = [{ request: true, "run(server)": true }, { reply: true }, {}];
  const scene = { model: example("tour-run"), view: "simulator", run: { steps, cursor: 1 } };
  const host = await hostPage(`<iframe src="${packedLink(site, scene)}&embed" width="700" height="340"></iframe>`);
  await page.goto(host.address);
  const embed = page.frameLocator("iframe");
  await atStep(embed, 1);
  await expect(editor(embed)).toBeHidden();
  expect(await embed.locator("html").evaluate((root) => root.scrollHeight)).toBeLessThanOrEqual(340);
  await button(embed, "More").click();
  await expect(editor(embed)).toBeVisible();
  host.close();
});
