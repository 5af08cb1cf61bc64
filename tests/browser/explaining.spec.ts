// Why a verdict is what it is, and the first minute on the page.

import { execFileSync } from "node:child_process";
import { expect } from "@playwright/test";
import {
  altl,
  button,
  card,
  download,
  editor,
  editorText,
  example,
  expectVerdict,
  hostPage,
  link,
  tableRow,
  test,
  type,
} from "./site.ts";

test("one click says which premises a proof needs, and dims the others", async ({ page, site }) => {
  await page.goto(link(site, example("crossing")));
  await button(card(page, "amber_first"), "Why is it valid?").click();
  await expect(page.locator("[data-needs] li")).toHaveText([/^cars.guarantee3/]);
  const dimmed = async () => (await page.locator(".editor .spare").allTextContents()).join(" ");
  await expect.poll(dimmed).toContain("button W walk");
  expect(await dimmed()).not.toContain("green");
  await expect(card(page, "amber_first").locator(".wiring text")).toContainText(["cars", "needed", "people", "spare"]);
  await button(card(page, "amber_first"), "Why is it valid?").click();
  await expect.poll(dimmed).toBe("");
});

test("the page notices a trigger that never occurs, and otherwise shows it at work", async ({ page, site }) => {
  await page.goto(link(site, example("untriggered")));
  await expect(page.locator("[data-untriggered]")).toContainText("The trigger press never occurs");
  await type(page, example("tour-schedule"));
  await button(card(page, "answered"), "Example run").click();
  await button(page, "Table").click();
  await expect(tableRow(page, "i")).toContainText(["true"]);
  await expect(tableRow(page, "run(c)")).toContainText(["true"]);
  await expect(page.locator("[data-untriggered]")).toHaveCount(0);
});

test("two formulas are compared, and a formula that is not valid opens its counterexample", async ({ page, site }) => {
  await page.goto(link(site, "G p\nG q"));
  const comparison = page.locator('[data-relation="incomparable"]');
  await expect(comparison.getByText(/^Only the/)).toContainText(["first holds", "second holds"]);
  await expect(comparison.getByRole("group", { name: "Timing diagram" })).toHaveCount(2);
  await type(page, "F p <-> G F p");
  await expect(card(page, "formula")).toContainText("the left side, F p, holds and the right side, G F p, does not");
  await expect(page.locator("[data-satisfiable]")).toBeVisible();
  await expect(button(page, "Counterexample")).toHaveAttribute("aria-expanded", "true");
  await expect(button(page, "Witness")).toHaveAttribute("aria-expanded", "false");
});

test("the first screen says what this is, and has three ways in", async ({ page, site }) => {
  await page.goto(site);
  await expectVerdict(page, "delivered", "invalid");
  await page.reload();
  await expect(page.getByRole("region", { name: "Ways in" })).toContainText("LTL");
  await expect(page.getByText(/Tour \d of/)).toHaveCount(0);
  await button(page, "Take the tour").click();
  await expect(page.getByText("Tour 1 of 8")).toBeVisible();
  await page.goBack();
  await button(page, "Write a model").click();
  await expectVerdict(page, "answered", "invalid");
  await page.goBack();
  await button(page, "Type a formula").click();
  await expect(editor(page)).toBeFocused();
  await page.keyboard.type("G p -> p");
  await expectVerdict(page, "formula", "valid");
  await button(page, "New").click();
  await expect.poll(() => editorText(page)).toBe("");
  await page.goBack();
  await expect.poll(() => editorText(page)).toBe("G p -> p");
});

for (const width of [360, 1200]) {
  test(`a formula and its verdict fit in 250 px of a page ${width} px wide, and open on demand`, async ({
    page,
    site,
  }) => {
    await page.setViewportSize({ width, height: 800 });
    const host = await hostPage(
      `<script src="${site}embed.js"></script><altl-playground>G (request -> F reply)</altl-playground>`,
    );
    await page.goto(host.address);
    const embed = page.frameLocator("iframe");
    const height = async () => (await embed.locator("body").boundingBox())?.height;
    await expect(embed.locator("[data-satisfiable]")).toBeVisible();
    await expect(card(embed, "formula")).toContainText("is never followed by");
    expect(await height()).toBeLessThanOrEqual(250);
    await button(embed, "Counterexample").click();
    await expect(embed.getByRole("group", { name: "Timing diagram" })).toBeVisible();
    await button(embed, "Less").click();
    await expect.poll(height).toBeLessThanOrEqual(250);
    await button(embed, "More").click();
    await expect(button(embed, "Rewriting")).toBeVisible();
    host.close();
  });

  test(`the marks of the why rows lie under their steps at ${width} px`, async ({ page, site }) => {
    await page.setViewportSize({ width, height: 800 });
    await page.goto(link(site, example("sensor")));
    await button(page, "Edit").click();
    await page.getByRole("group", { name: "Timing diagram" }).press("End");
    const middles = (selector: string) =>
      page
        .locator(selector)
        .evaluateAll((all) => all.map((it) => it.getBoundingClientRect()).map(({ x, width }) => x + width / 2));
    const ruler = await middles('.lane:first-child text[fill="var(--muted)"]');
    const marks = await page.locator('.caption.formula + .lane path[stroke-width="1.75"]').evaluateAll((paths) =>
      paths.flatMap((path) => {
        const left = (path.closest("svg") as Element).getBoundingClientRect().x;
        return [...(path.getAttribute("d") ?? "").matchAll(/M([\d.]+)/g)].map(([, x]) => left + Number(x) + 4.5);
      }),
    );
    expect(marks.length).toBe(ruler.length);
    for (const [step, x] of marks.sort((a, b) => a - b).entries()) expect(Math.abs(x - ruler[step])).toBeLessThan(2);
  });
}

test("a trace is exported as the command draws it, and as PNG", async ({ page, site }) => {
  const text = "component c { output o: bool; guarantee !o & G (o' = !o); } schedule G run(c); guarantee g: G !o;";
  await page.goto(link(site, text));
  await expectVerdict(page, "g", "invalid");
  const drawn = (flag: string) =>
    execFileSync("sh", ["-c", `"$0" check - ${flag} 2>/dev/null || true`, altl], { input: text });
  const svg = await download(page, "Export SVG");
  expect(svg.bytes.toString()).toBe(drawn("--svg").toString());
  expect((await download(page, "Export TikZ")).bytes.toString()).toBe(drawn("--tikz").toString());
  const png = await download(page, "Export PNG");
  const width = Number(/width="(\d+)"/.exec(svg.bytes.toString())?.[1]);
  expect([png.name, png.bytes.toString("ascii", 1, 4), png.bytes.readUInt32BE(16)]).toEqual([
    "g.png",
    "PNG",
    2 * width,
  ]);
  const diagram = await download(page, "Export diagram");
  expect([diagram.name, diagram.bytes.includes(">runs<")]).toEqual(["g-diagram.svg", true]);
});
