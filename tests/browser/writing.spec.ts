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
  link,
  MUTEX,
  openExample,
  test,
  type,
  typeFormula,
} from "./site.ts";

test("the editor highlights, completes and explains names", async ({ page, site }) => {
  await page.goto(link(site, "input temperature: 0..9;\nguarantee G temperature < 9;\n"));
  await expect(editor(page).locator(".token-keyword")).toHaveText(["input", "guarantee"]);
  const { x, y } = (await editor(page).locator(".token-temporal").boundingBox()) ?? { x: 0, y: 0 };
  await page.mouse.move(x + 50, y + 8);
  await expect(page.locator(".hint")).toHaveText(/temperature.*0\.\.9/);
  await editor(page).press("ControlOrMeta+End");
  await page.keyboard.type("guarantee tem");
  await page.getByRole("option", { name: "temperature" }).click();
  expect(await editorText(page)).toMatch(/guarantee temperature$/);
});

test("errors are shown as you type, and the old result does not look current", async ({ page, site }) => {
  await page.goto(site);
  await expectVerdict(page, "delivered", "invalid");
  await type(page, example("sender-simplified").replace("F (send", "F (sned"));
  await expect(page.locator("[data-verdict]")).toHaveCount(0);
  await expect(page.getByText("Out of date: the model has errors")).toBeVisible();
  await expect(editor(page).locator(".cm-lintRange-error")).toHaveText("sned");
  await page.getByRole("button", { name: /Error at 23:46.*send/ }).click();
  await page.keyboard.insertText("send");
  await expectVerdict(page, "delivered", "invalid");
});

test("no dialog, view, option or notice costs the text or its undo history", async ({ page, site }) => {
  await page.goto(site);
  await typeFormula(page, "mine");
  for (const name of ["Syntax", "Share", "Examples", "Options", "Rewriting", "Switch between light and dark"]) {
    await button(page, name).click();
    await page.keyboard.press("Escape");
    await expect(page.getByRole("dialog")).toHaveCount(0);
    await expect(button(page, name)).toBeFocused();
    expect(await editorText(page)).toBe("G mine");
  }
  await page.evaluate(() => location.assign("#v1=damaged"));
  await button(page, "Dismiss").click();
  await editor(page).press("ControlOrMeta+z");
  await expect(editor(page)).toHaveText("G mine");
});

test("a file opens in any encoding, by choice or by drop, and saves", async ({ page, site }) => {
  await page.goto(site);
  const text = "// café\ninput été: bool;\nguarantee g: G été;\n";
  const windows = text.replaceAll("\n", "\r\n");
  const files = [
    Buffer.from(`\ufeff${windows}`, "utf16le"),
    Buffer.from(windows, "latin1"),
    Buffer.from(`\ufeff${text}`),
  ];
  for (const buffer of files) {
    await type(page, "p");
    await page.getByLabel("Open").setInputFiles({ name: "mine.altl", mimeType: "text/plain", buffer });
    await expectVerdict(page, "g", "invalid");
    expect(await editorText(page)).toBe(text);
  }
  expect(await download(page, "Save")).toEqual({ name: "mine.altl", bytes: Buffer.from(text) });

  await drop(page, "black.pltl", "a & b -> a");
  await expectVerdict(page, "formula", "valid");
  await expect(card(page, "formula")).toContainText("BLACK groups this differently");

  await page
    .getByLabel("Open")
    .setInputFiles({ name: "big.altl", mimeType: "text/plain", buffer: Buffer.alloc(5 << 20, 32) });
  await expect(page.getByRole("alert")).toContainText("limit of 4 MB");
  expect(await editorText(page)).toBe("a & b -> a");
});

test("a draft survives a reload, a link, an example and a second tab", async ({ page, context, site }) => {
  await page.goto(site);
  await typeFormula(page, "mine");
  await page.reload();
  await expect(editor(page)).toHaveText("G mine");

  const second = await context.newPage();
  await second.goto(site);
  await typeFormula(second, "second_tab");
  await typeFormula(page, "first_tab");
  await page.goto(link(site, "G linked"));
  await expect(editor(page)).toHaveText("G linked");
  await typeFormula(page, "changed_link");
  await page.reload();
  await expect(editor(page)).toHaveText("G changed_link");
  await openExample(page, "Wheel brake");
  await button(page, "Examples").click();
  await expect(page.locator(".draft b")).toHaveText(["G changed_link", "G first_tab", "G second_tab"]);
  page.once("dialog", (dialog) => dialog.accept());
  await button(page, "Delete this draft").first().click();
  await page.getByText("G second_tab").click();
  await expect(editor(page)).toHaveText("G second_tab");
});

test("a formula on its own is judged, witnessed and rewritten", async ({ page, site }) => {
  await page.goto(link(site, "G (i -> X o)"));
  await expectVerdict(page, "formula", "invalid");
  await button(page, "Witness").click();
  await expect(page.locator("[data-satisfiable=sat]").getByRole("group", { name: "Timing diagram" })).toBeVisible();
  await button(page, "Rewriting").click();
  const fair = page.getByRole("region", { name: "Under fairness" }).locator("div.math");
  const optimized = page.getByRole("region", { name: "Optimized" }).locator("div.math");
  await expect(optimized).not.toContainText("run ∧ i");
  await button(page, "i output").click();
  await expect(optimized).toContainText("run ∧ i");
  await expect(fair).not.toContainText("end");
  expect(await editorText(page)).toBe("input i: bool;\nG (i -> X o)");
  await button(page, "Verdicts").click();
  await type(page, "G (p & q) & !(p W r)");
  await expect(page.locator("[data-satisfiable=unsat]")).toBeVisible();
});

test("the page shows how it reads a formula", async ({ page, site }) => {
  await page.goto(link(site, "p & q -> r | s U p"));
  await button(page, "How it is read").click();
  await expect(card(page, "formula").locator("div.math")).toHaveText("(p ∧ q) → (r ∨ (s U p))");
});

test("the deepest formula that the language allows is shown abbreviated", async ({ page, site }) => {
  await page.goto(link(site, `${"!(q & ".repeat(2_400)}p${")".repeat(2_400)}`));
  await expectVerdict(page, "formula", "invalid");
  await type(page, `${"! ".repeat(4_999)}p`);
  await expect(card(page, "formula").locator("div.math")).toHaveText(/^¬+…$/);
  await expect(page.locator("[data-satisfiable=sat]")).toBeVisible();
  await button(page, "Rewriting").click();
  await expect(page.getByRole("region", { name: "Original" })).toContainText("size 5000");
});

test("the tour leads from a local trace to the sender", async ({ page, site }) => {
  await page.goto(site);
  await openExample(page, "Two traces");
  await expect(card(page, "same")).toContainText("What counter guarantees, on its own trace");
  await button(page, "Next stop of the tour").click();
  await expect(page.locator("[data-step]")).toBeVisible();
  const stops = ["answered invalid", "answered valid", "answered invalid", "", "delivered invalid", "delivered valid"];
  for (const [index, [name, verdict]] of stops.map((stop) => stop.split(" ")).entries()) {
    await button(page, "Next stop of the tour").click();
    await expect(page.getByText(`Tour ${index + 3} of 8`)).toBeVisible();
    if (name) await expectVerdict(page, name, verdict);
    else await expect(page.getByRole("region", { name: "Original" })).toContainText("G (i → X o)");
  }
  await button(page, "Syntax").click();
  await expect(page.getByRole("dialog")).toContainText("u @F φ");
});

test("a family has a size control", async ({ page, site }) => {
  await page.goto(site);
  await openExample(page, "Writers");
  await page.getByLabel("Size").fill("12");
  await page.keyboard.press("Enter");
  await expect(card(page, "goal")).toContainText("write[12]");
  await button(page, "Whose stopping breaks it?").click();
  await expect(page.getByRole("button", { name: /^\{w\[\d+\]\}$/ })).toHaveCount(12);
});

test("accents and ligatures are read as the command reads them", async ({ page, site }) => {
  await page.goto(site);
  await type(page, "input \u00e9, fin: bool;\nguarantee same: G (\u00e9 & \ufb01n -> e\u0301 & fin);");
  await expectVerdict(page, "same", "valid");
});

test("Enter starts a line in a comment, and completes a name in code", async ({ page, site }) => {
  await page.goto(link(site, MUTEX));
  await expectVerdict(page, "served", "invalid");
  await editor(page).press("ControlOrMeta+End");
  await page.keyboard.type("-- each process must run");
  // A list would be open by the time that the text has been checked again.
  await expect(page.locator("[data-verdict]")).toHaveCount(0);
  await expectVerdict(page, "served", "invalid");
  await page.keyboard.press("Enter");
  await page.keyboard.type("FAIRN");
  await expect(page.getByRole("option", { name: "FAIRNESS" })).toBeVisible();
  expect(await editorText(page)).toMatch(/must run\nFAIRN$/);
});

test("a schedule is added before a formula on its own, and Ctrl-Z takes it away", async ({ page, site }) => {
  const model = example("tour-stopping").replace(/guarantee answered: (.*);/, "$1");
  await page.goto(link(site, model));
  await button(page, "Whose stopping breaks it?").click();
  await button(page, "Add it to the model").click();
  await expectVerdict(page, "formula", "valid");
  await page.keyboard.press("ControlOrMeta+z");
  await expectVerdict(page, "formula", "invalid");
  expect(await editorText(page)).toBe(model);
});

test("a new size keeps the edits of a family", async ({ page, site }) => {
  await page.goto(`${site}#example=writers`);
  const edited = `${example("writers")}guarantee mine: true;`;
  await type(page, edited);
  await page.getByLabel("Size").fill("2");
  await page.getByLabel("Size").blur();
  await expect.poll(() => editorText(page)).toBe(edited.replace("n = 3", "n = 2"));
});

test("the tour keeps its arrows, starts each stop at the top, and ends", async ({ page, site }) => {
  await page.setViewportSize({ width: 1200, height: 500 });
  await page.goto(`${site}#example=tour-local`);
  await type(page, "G mine");
  await expect(page.locator(".note h2")).toHaveCount(0);
  await expect(button(page, "Previous stop of the tour")).toBeDisabled();
  const answers = page.getByRole("region", { name: "Answers" });
  for (let stop = 2; stop <= 8; stop++) {
    await answers.evaluate((element) => element.scrollTo(0, 100));
    await button(page, "Next stop of the tour").click();
    await expect(page.locator("[data-verdict], [data-step], [aria-label=Original]").first()).toBeVisible();
    await expect(answers).toHaveJSProperty("scrollTop", 0);
  }
  await expect(button(page, "Next stop of the tour")).toBeDisabled();
  await button(page, "See the other examples").click();
  await expect(page.getByRole("dialog", { name: "Examples" })).toBeVisible();
});
