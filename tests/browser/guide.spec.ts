import { readdirSync } from "node:fs";
import AxeBuilder from "@axe-core/playwright";
import { expect } from "@playwright/test";
import { answer, button, card, example, expectVerdict, inProject, link, MUTEX, tableRow, task, test } from "./site.ts";

const PAGES = readdirSync(inProject("dist/guide"), { recursive: true, encoding: "utf8" })
  .filter((file) => file.endsWith(".html"))
  .map((file) => file.replaceAll("\\", "/"));

test("no link or picture of the guide is broken", async ({ page, site }) => {
  await page.goto(`${site}guide/`);
  const broken = await page.evaluate(async (pages) => {
    const read = async (file: string) => new DOMParser().parseFromString(await (await fetch(file)).text(), "text/html");
    const documents = new Map(
      await Promise.all(pages.map(async (file) => [new URL(file, location.href).href, await read(file)] as const)),
    );
    const broken = [];
    for (const [address, document] of documents) {
      for (const element of document.querySelectorAll("[href], [src]")) {
        const target = new URL(element.getAttribute("href") ?? element.getAttribute("src") ?? "", address);
        if (target.origin !== location.origin) continue;
        const known = documents.get(target.origin + target.pathname);
        const isThere = known
          ? !target.hash || known.getElementById(target.hash.slice(1))
          : (await fetch(target, { cache: "force-cache" })).ok;
        if (!isThere) broken.push(`${address}: ${target}`);
      }
    }
    return broken;
  }, PAGES);
  expect(PAGES.length).toBeGreaterThan(30);
  expect(broken).toEqual([]);
});

test("a first verdict fetches nothing of the guide, which then opens in the page's theme", async ({ page, site }) => {
  const fetched: string[] = [];
  page.on("request", (request) => fetched.push(request.url()));
  await page.goto(`${site}#theme=dark`);
  await expectVerdict(page, "delivered", "invalid");
  expect(fetched.filter((address) => address.includes("guide"))).toEqual([]);
  const [guide] = await Promise.all([page.waitForEvent("popup"), page.getByRole("link", { name: "Guide" }).click()]);
  await guide.getByRole("main").getByRole("link", { name: "Formulas and lassos" }).first().click();
  const embed = guide.locator("altl-playground").first();
  await embed.scrollIntoViewIfNeeded();
  await expect(embed.frameLocator("iframe").locator("html")).toHaveAttribute("data-theme", "dark");
  await button(guide, "Switch between light and dark").click();
  await expect(embed.frameLocator("iframe").locator("html")).toHaveAttribute("data-theme", "light");
  await guide.reload();
  await expect(guide.locator("html")).toHaveAttribute("data-theme", "light");
});

test("a chapter has live models and tasks, and shows no solution", async ({ page, site }) => {
  await page.goto(`${site}guide/learn/traces.html`);
  expect(await page.content()).not.toContain("claim:");
  const embeds = page.locator("altl-playground");
  await embeds.first().scrollIntoViewIfNeeded();
  await expect(card(embeds.first().frameLocator("iframe"), "same")).toContainText("on its own trace");
  await embeds.last().scrollIntoViewIfNeeded();
  const tasks = embeds.last().frameLocator("iframe");
  await answer(tasks, "attentive", "G (request -> run(server))");
  await expect(task(tasks, "attentive")).toHaveAttribute("data-grade", "correct");
  await page.getByRole("link", { name: "Next The component that stops" }).click();
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("The component that stops");
});

test("the search leads to a section, on a phone too", async ({ page, site }) => {
  await page.setViewportSize({ width: 375, height: 700 });
  await page.goto(`${site}guide/how-to/host.html`);
  const field = page.getByRole("searchbox");
  await field.fill("<img src=x> zzzz");
  await expect(page.getByRole("search")).toContainText("No page has all these words.");
  await field.fill("vacuous results");
  await expect(page.getByRole("search").getByRole("link").first()).toContainText("Vacuous results");
  await field.press("Enter");
  await expect(page.getByRole("heading", { name: "Vacuous results" })).toBeInViewport();
  await button(page, "Contents").click();
  await page.getByRole("navigation", { name: "Contents" }).getByRole("link", { name: "Limits" }).click();
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Limits");
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);
});

for (const colorScheme of ["light", "dark"] as const) {
  test(`the guide passes axe in ${colorScheme}`, async ({ page, site }) => {
    await page.emulateMedia({ colorScheme });
    await page.goto(`${site}guide/five-pictures.html`);
    expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);
  });
}

test("a picture opens in the playground, with its three readings", async ({ page, site }) => {
  await page.goto(`${site}guide/five-pictures.html`);
  const open = page.getByRole("link", { name: "Open it in the playground" }).nth(2);
  const [opened] = await Promise.all([page.waitForEvent("popup"), open.click()]);
  await button(opened, "Table").click();
  await expect(tableRow(opened, "weakly").first()).toHaveText("true");
  await expect(tableRow(opened, "in LTLf").first()).toHaveText("false");
  await button(opened, "Three readings").click();
  await expect(tableRow(opened, "weakly")).toHaveCount(0);
});

test.describe("offline", () => {
  test.use({ serviceWorkers: "allow" });

  test("one visit to the guide keeps all of it, with its search and its models", async ({ context, page, site }) => {
    await page.goto(`${site}guide/`);
    await page.waitForFunction(() => navigator.serviceWorker.controller);
    await context.route("**", (route) => route.abort());
    await context.setOffline(true);
    await page.goto(`${site}guide/learn/components.html`);
    await page.locator("altl-playground").first().scrollIntoViewIfNeeded();
    await expectVerdict(page.locator("altl-playground").first().frameLocator("iframe"), "warns", "valid");
    await page.getByRole("searchbox").fill("lasso");
    await expect(page.getByRole("search").getByRole("link").first()).toBeVisible();
  });
});

test("the options are those that apply, and each leads to the guide", async ({ page, site }) => {
  await page.goto(link(site, example("sender")));
  await expect(page.getByRole("radio")).toHaveCount(2);
  await button(page, "Options").click();
  const options = page.getByRole("group", { name: "Options" });
  await expect(options.getByLabel(/Fair rewriting|Technique|Flat/)).toHaveCount(0);
  await page.getByRole("radio", { name: "None stops" }).check();
  await options.getByLabel("Fair rewriting").check();
  await expect(page.getByRole("radio", { name: "None stops (TrRuFA)" })).toBeChecked();
  const [guide] = await Promise.all([page.waitForEvent("popup"), options.getByRole("link").last().click()]);
  await expect(guide.getByRole("heading", { name: "Fair rewriting" })).toBeInViewport();
});

test("an SMV file gets none of the paper's words", async ({ page, site }) => {
  await page.goto(`${link(site, MUTEX)}&view=rewriting`);
  await expectVerdict(page, "served", "invalid");
  await button(page, "Options").click();
  await button(page, "The rules of the program").click();
  await expect(page.getByRole("region", { name: "Answers" })).not.toContainText(
    /rewrit|TrR|local trace|weak|omponent/i,
  );
  await expect(page.locator("small").getByText("out", { exact: true })).toHaveCount(0);
});

test("components without guarantees are checked by their steps", async ({ page, site }) => {
  await page.goto(link(site, "component c { output n: 0..3 = 0; step n < 2: n := n + 1; }\nguarantee low: G n < 3;"));
  await expectVerdict(page, "low", "valid");
  await expect(page.getByText("the page checks the implementations themselves")).toBeVisible();
  await expect(page.getByText("The system is right")).toHaveCount(0);
});

test("a warning about the file stands once above the verdicts", async ({ page, site }) => {
  await page.goto(link(site, "MODULE main VAR a: boolean; ASSIGN init(a) := 1;\nLTLSPEC a\nLTLSPEC F a\nLTLSPEC G a"));
  await expect(page.locator("[data-verdict]")).toHaveCount(3);
  await expect(page.locator(".results .warning")).toHaveCount(1);
  await expect(page.locator("[data-file-warnings]")).toContainText("NuSMV");
});
