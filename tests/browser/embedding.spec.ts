// Embeds in the pages that instructors write, through real converters.

import { execFileSync } from "node:child_process";
import { expect, type Page } from "@playwright/test";
import MarkdownIt from "markdown-it";
import {
  button,
  editor,
  editorText,
  example,
  expectVerdict,
  hostPage,
  link,
  listen,
  sharedLink,
  test,
} from "./site.ts";

const CONVERTERS: Record<string, (markdown: string) => string> = {
  CommonMark: (markdown) => new MarkdownIt({ html: true, typographer: true }).render(markdown),
  Pandoc: (markdown) => execFileSync("pandoc", ["--from=markdown", "--to=html"], { input: markdown, encoding: "utf8" }),
};

/** Each result's name and verdict, once all are in. */
async function verdicts(scope: Pick<Page, "locator">) {
  await expect(scope.locator("[data-verdict], .explorer").first()).toBeVisible();
  await expect(scope.locator("[data-guarantee]:not([data-verdict])")).toHaveCount(0);
  return scope
    .locator("[data-guarantee]")
    .evaluateAll((cards) => cards.map(({ dataset }) => `${dataset.guarantee}: ${dataset.verdict}`));
}

async function visit(page: Page, body: string) {
  const host = await hostPage(body);
  await page.goto(host.address);
  host.close();
  return page.frameLocator("iframe");
}

test("every example's snippets give its own verdicts through each converter", { tag: "@all" }, async ({
  page,
  context,
  site,
}) => {
  await page.goto(site);
  const examples = [];
  for (let index = 0, count = 1; index < count; index++) {
    await button(page, "Examples").click();
    const tiles = page
      .locator(".tile")
      .filter({ hasNotText: /^(Table 1, live|Say it in LTL|Schedule a server|Repair the sender)/ });
    count = await tiles.count();
    await tiles.nth(index).click();
    await button(page, "Verdicts").click();
    const expected = await verdicts(page);
    await button(page, "Share").click();
    const snippets = [];
    for (const name of ["Script", "Markdown"]) snippets.push(await page.getByRole("textbox", { name }).inputValue());
    await page.keyboard.press("Escape");
    examples.push({ expected, snippets, start: (await editorText(page)).slice(0, 400) });
  }
  expect(examples.length).toBeGreaterThan(20);

  // To load a hundred frames takes minutes. So they stay empty here, and one embed opens each of their addresses.
  const course = await context.newPage();
  await course.route("**/dist/index.html", (route) => route.fulfill({ body: "" }));
  const addresses = new Map();
  const markdown = examples.flatMap(({ snippets }) => snippets.map((snippet) => `Try it:\n\n${snippet}\n\n`)).join("");
  await course.setViewportSize({ width: 800, height: 60_000 });
  for (const convert of Object.values(CONVERTERS)) {
    await visit(course, convert(`# Week 1\n\n${markdown}After.\n`));
    await expect(course.locator("iframe[src]")).toHaveCount(2 * examples.length);
    await expect(course.getByText("After.")).toBeVisible();
    await expect(course.locator("pre:visible, [role=alert]")).toHaveCount(0);
    const sources = await course.locator("iframe").evaluateAll((frames) => frames.map((it) => it.getAttribute("src")));
    for (const [index, source] of sources.entries()) addresses.set(source, examples[index >> 1]);
  }
  await course.close();
  await page.goto("about:blank");
  for (const [address, { expected, start }] of addresses) {
    await page.goto(address);
    await expect.poll(async () => (await editorText(page)).slice(0, 400)).toBe(start);
    expect(await verdicts(page), start).toEqual(expected);
  }
});

const tag = (site: string, inside: string, attributes = "") =>
  `<script src="${site}embed.js"></script><altl-playground ${attributes}>${inside}</altl-playground>`;

const LINES = ["input p: bool; // the line below matters", "assume G p;", "guarantee g: F p;"];

test("the lines of a model stay apart, however the host marks them", async ({ page, site }) => {
  const numbered = LINES.map((line, index) => `<span class="linenos">${index + 1}</span>${line}\n`).join("");
  for (const inside of [
    LINES.join("<br>"),
    LINES.join("<br />\n"),
    LINES.map((line) => `<p>${line.replaceAll(" ", "&nbsp;")}</p>`).join(""),
    LINES.map((line) => `<div>${line}</div>`).join("\n"),
    `\n  \`\`\`altl\n  ${LINES.join("\n  ")}\n  \`\`\`\n`,
    `\n  <div class="highlight"><button>Copy</button><pre><code>${numbered}</code></pre></div>`,
  ]) {
    const embed = await visit(page, tag(site, inside));
    await expectVerdict(embed, "g", "valid");
    expect((await editorText(embed)).trimEnd().split(/\n+/), inside).toEqual(LINES);
  }
});

test("a model that a converter has changed says so", { tag: "@all" }, async ({ page, site }) => {
  const product = tag(site, "\n\ninput a, b, c: 0..1; guarantee a*b*c < 2;\n\n").replace("<altl", "\n\n<altl");
  await visit(page, CONVERTERS.CommonMark(product));
  await expect(page.getByRole("alert")).toContainText("became the markup <em>");
  await visit(page, CONVERTERS.Pandoc(tag(site, `\n${LINES.join("\n")}\n`)));
  await expect(page.getByRole("alert")).toContainText("a comment may have swallowed the line after it");
  await visit(page, CONVERTERS.Pandoc(tag(site, "\ninput p: bool; guarantee g: F p;\n\nassume G p;\n")));
  await expect(page.getByRole("alert")).toContainText("cut this model in two");
  await expect(page.locator("iframe")).toBeHidden();
});

test.describe("a model from a URL", () => {
  test.use({ expectedErrors: /404/ });

  test("is fetched in any encoding, and a missing one is named", async ({ page, site }) => {
    const text = `// é\n${LINES.join("\n")}`;
    const files: Record<string, Buffer> = {
      "/": Buffer.from(`<link rel="icon" href="data:,">${tag(site, "", 'src="utf8.altl"')}`),
      "/utf8.altl": Buffer.from(text),
      "/utf16.altl": Buffer.from(`\ufeff${text.replace("é", "é 16")}`, "utf16le"),
      "/latin.altl": Buffer.from(text.replace("é", "é 1252"), "latin1"),
    };
    const host = await listen(({ url = "" }, response) =>
      response.writeHead(url in files ? 200 : 404, { "content-type": "text/html" }).end(files[url]),
    );
    await page.goto(host.address);
    const embed = page.frameLocator("iframe");
    await expectVerdict(embed, "g", "valid");
    const load = (src: string) =>
      page.locator("altl-playground").evaluate((tag, to) => tag.setAttribute("src", to), src);
    await load("utf16.altl");
    await expect(editor(embed)).toContainText("// é 16");
    await load("latin.altl");
    await expect(editor(embed)).toContainText("// é 1252");
    await load("gone.altl");
    await expect(page.getByRole("alert")).toContainText("gone.altl could not be fetched: the server answered 404");
    host.close();
  });
});

test("a changed attribute keeps the student's edits and choices, and the host's history", async ({ page, site }) => {
  const embed = await visit(page, tag(site, "G p", 'theme="light"'));
  await editor(embed).fill(example("tour-stopping"));
  await embed.getByRole("radio", { name: "(TrR+F)" }).check();
  const entries = await page.evaluate(() => history.length);
  const set = (name: string, value: string) =>
    page.locator("altl-playground").evaluate((tag, [name, value]) => tag.setAttribute(name, value), [name, value]);
  await set("theme", "dark");
  await expect(embed.locator("html")).toHaveAttribute("data-theme", "dark");
  await set("bound", "many");
  await expect(embed.getByRole("alert")).toContainText("bound must be a whole number");
  await set("bound", "9");
  await set("readonly", "");
  await set("flat", "");
  await expect(button(embed, "Options flat")).toBeVisible();
  await expect(embed.getByRole("radio", { name: "(TrR+F)" })).toBeChecked();
  expect(await editorText(embed)).toBe(example("tour-stopping"));
  expect(await page.evaluate(() => history.length)).toBe(entries);
});

test("an embed takes every option that a link does", async ({ page, site }) => {
  await page.goto(`${link(site, "F p")}&finite&flat&engine=bmc&bound=7&seconds=9&rewriting=base&technique=safety`);
  for (const snippet of [await sharedLink(page, "Script"), await sharedLink(page, "Markdown")]) {
    const embed = await visit(page, CONVERTERS.CommonMark(snippet));
    await button(embed, "Options finite flat BMC").click();
    const values = { "Bound (steps)": "7", "Time limit (s)": "9", Rewriting: "Base", Technique: "Weak-to-safety" };
    for (const [label, value] of Object.entries(values))
      await expect(embed.getByLabel(label, { exact: true })).toHaveValue(value);
  }
});
