// A student answers tasks, and an instructor grades what is handed in.

import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { deflateSync, inflateSync } from "node:zlib";
import { expect, type FrameLocator, type Page } from "@playwright/test";
import {
  altl,
  answer,
  answerField,
  button,
  download,
  editor,
  escaped,
  example,
  hostPage,
  link,
  openExample,
  packedLink,
  sharedLink,
  task,
  test,
  type,
} from "./site.ts";

const SOLUTION = "!reply W request";
const EXERCISE = `${example("exercise-server")}
// The answer is ${SOLUTION}.
task asked "No <b>reply</b> comes before the first \`request\`." means ${SOLUTION};`;

const LISTENER = `<script>
  grades = [];
  addEventListener("altl-grade", ({ detail }) => grades.push(detail.task + " " + detail.grade + " " + detail.why));
</script>`;

/** On another origin than the site's, but on its host: a test's browser keeps nothing for a third party. */
async function coursePage(page: Page, site: string, body: string) {
  const host = await hostPage(`${LISTENER}<script src="${site}embed.js"></script>${body}`);
  await page.goto(host.address);
  return host;
}

const expectGrade = (scope: Page | FrameLocator, name: string, grade: string) =>
  expect(task(scope, name)).toHaveAttribute("data-grade", grade);

test("a student works in an embed from another origin, and the instructor's grades agree", async ({
  page,
  site,
}, info) => {
  const host = await coursePage(page, site, `<altl-playground>${escaped(EXERCISE)}</altl-playground>`);
  const embed = page.frameLocator("iframe");
  const heard = () => page.evaluate("grades");
  await expect(task(embed, "asked")).toContainText("No <b>reply</b> comes before the first request.");
  await expect(embed.locator(".listing")).toContainText("component server");

  await answer(embed, "asked", "F reply -> F request");
  await expect(task(embed, "asked")).toContainText(/Too weak: your formula allows this trace.*goes wrong at step 0/);
  await expect(task(embed, "asked").getByRole("group", { name: "Timing diagram" })).toBeVisible();
  await expect(embed.locator("body")).not.toContainText(/reply\s*W\s*request/);
  await answer(embed, "asked", "G (reply -> Orequest)");
  await button(embed, "Write O request").click();
  await expectGrade(embed, "asked", "correct");

  await button(embed, "Grade it as it is").click();
  await expect(task(embed, "missed")).toHaveAttribute("data-why", "keeps the guarantee");
  await button(embed, "request at step 0").click();
  await expectGrade(embed, "missed", "correct");
  await answer(embed, "attentive", "G run(server)");
  await expect(task(embed, "attentive")).toContainText("No trace meets these together");
  const last = [
    "asked correct null",
    "missed wrong keeps the guarantee",
    "missed correct null",
    "attentive wrong too strict",
  ];
  await expect.poll(heard).toEqual(["asked wrong too weak", expect.stringMatching(/^asked unreadable/), ...last]);

  await page.reload();
  await expect(task(embed, "asked").getByRole("textbox")).toHaveValue("G (reply -> O request)");
  await expect(embed.getByText("2 of 3 correct")).toBeVisible();
  await expect.poll(heard).toHaveLength(3);

  await button(embed, "Hand in").click();
  const handedIn = await embed.getByRole("textbox", { name: "Link" }).inputValue();
  const [file] = await Promise.all([page.waitForEvent("download"), button(embed, "Download the answers").click()]);
  const [address, packed] = handedIn.split("#v1=");
  const scene = JSON.parse(inflateSync(Buffer.from(packed, "base64url")).toString());
  scene.model = scene.model.replace("allowing G F request & G F !run(server)", "");
  const altered = `${address}#v1=${deflateSync(JSON.stringify(scene)).toString("base64url")}`;
  writeFileSync(info.outputPath("exercise.altl"), EXERCISE);
  const flags = ["grade", info.outputPath("exercise.altl"), handedIn, altered, await file.path(), "--json"];
  for (const { results } of JSON.parse(execFileSync(altl, flags, { encoding: "utf8" })).submissions) {
    expect(results.map(({ grade, why }: Record<string, string>) => why ?? grade)).toEqual([
      "correct",
      "too strict",
      "correct",
    ]);
  }
  host.close();

  // The altered link does fool the page, which is why marks come from the command.
  await page.goto(altered);
  await expect(page.getByText("3 of 3 correct")).toBeVisible();
});

test("answers belong to their exercise, outlast its correction, and stay out of shared links", async ({
  page,
  site,
}) => {
  const text = 'task t "Always." means G p;';
  const field = task(page, "t").getByRole("textbox");
  await page.goto(link(site, text));
  await expect(editor(page)).toHaveCount(0);
  await answer(page, "t", "!F !p");
  await expectGrade(page, "t", "correct");
  const shared = await sharedLink(page);
  expect(inflateSync(Buffer.from(shared.split("v1=")[1], "base64url")).toString()).not.toContain("!F !p");
  await button(page, "Hand in").click();
  const handedIn = await page.getByRole("textbox", { name: "Link" }).inputValue();
  await answer(page, "t", "G G p");

  await page.goto(handedIn);
  await expect(field).toHaveValue("!F !p");
  await answer(page, "t", "p");
  await page.reload();
  await expect(field).toHaveValue("p");
  await page.goto(link(site, text.replace("Always", "For ever")));
  await expect(field).toHaveValue("G G p");
  await page.goto(link(site, text.replace("G p", "F p")));
  await expectGrade(page, "t", "unanswered");
  await button(page, "Use that").click();
  await expect(task(page, "t")).toHaveAttribute("data-why", "too strong");
});

test("an iframe posts each grade, and a student is told when nothing can be stored", async ({ page, site }) => {
  await page.addInitScript(() => Object.defineProperty(window, "localStorage", { get: () => JSON.parse("blocked") }));
  const source = `${link(site, 'task a "A" means G p; task b "B" means F p;')}&embed&focus=b`;
  const listener = `<script>addEventListener("message", ({ data }) => { window.told = data.altlGrade ?? window.told })</script>`;
  const host = await coursePage(page, site, `${listener}<iframe src="${source}" width="700" height="600"></iframe>`);
  const embed = page.frameLocator("iframe");
  await answer(embed, "b", "true U p");
  await expect
    .poll(() => page.evaluate("window.told"))
    .toEqual({ task: "b", grade: "correct", why: null, answer: "true U p" });
  await expect(embed.getByRole("alert")).toContainText("will not keep your answers");
  await expect(task(embed, "a")).toHaveCount(0);
  host.close();
});

test("an instructor writes a task beside its source, and sees it as a student", async ({ page, site }) => {
  await page.goto(site);
  await type(page, 'task t "Some day." means F p;');
  await answer(page, "t", "F F p");
  await expectGrade(page, "t", "correct");
  await page.reload();
  await expect(editor(page)).toContainText("means F p");
  const shared = await sharedLink(page, "For instructors");
  await button(page, "See it as a student").click();
  await expect(editor(page)).toHaveCount(0);
  await page.goto(shared);
  await button(page, "Edit the exercise, with its solutions").click();
  expect((await download(page, "Save")).bytes.toString()).toBe('task t "Some day." means F p;');
});

test("the sample page has ten tasks, and counts the correct ones", async ({ page, site }) => {
  await page.setViewportSize({ width: 900, height: 6000 });
  await page.goto(`${site}exercises.html`);
  const embeds = [1, 2, 3].map((index) => page.frameLocator("iframe").nth(index));
  for (const [index, count] of [6, 2, 2].entries())
    await expect(embeds[index].locator("[data-task]")).toHaveCount(count);
  await answer(embeds[0], "again", "G F open");
  await answer(embeds[2], "repaired", "G F run(c1)");
  await expect(page.locator("#score")).toHaveText("2");
});

test("neither an error nor another view shows a student the solutions", async ({ page, site }) => {
  for (const address of [
    `${link(site, `${EXERCISE}\nassume (;`)}&readonly`,
    `${link(site, `task "No name." means ${SOLUTION};`)}&embed`,
  ]) {
    await page.goto(address);
    await expect(page.getByRole("alert")).toContainText("This exercise has an error");
    await expect(page.locator("body")).not.toContainText(SOLUTION);
    await page.goto("about:blank");
  }
  await page.goto(`${link(site, EXERCISE)}&readonly&view=table`);
  await expect(button(page, "Hand in")).toBeVisible();
  await expect(page.locator("body")).not.toContainText(SOLUTION);
});

test("nothing in a student's view leads to a solution", async ({ page, site }) => {
  const expectNoWayIn = async () => {
    await expect(button(page, "Hand in")).toBeVisible();
    await expect(page.getByRole("button", { name: /^(Edit the exercise|Save)/ })).toHaveCount(0);
    await button(page, "Share").click();
    await expect(page.getByRole("dialog").getByRole("textbox")).toHaveCount(1);
    await page.keyboard.press("Escape");
  };
  await page.goto(link(site, EXERCISE));
  const [shared, snippet] = [await sharedLink(page), await sharedLink(page, "Markdown")];
  expect(snippet).not.toContain(SOLUTION);
  await page.goto(shared.replace("&readonly", ""));
  await expectNoWayIn();
  await page.goto(`${link(site, EXERCISE)}&readonly`);
  await answer(page, "asked", "reply");
  await button(page, "Hand in").click();
  await page.goto(await page.getByRole("textbox", { name: "Link" }).inputValue());
  await answer(page, "asked", "request");
  await page.reload();
  await expectNoWayIn();
  await openExample(page, "Schedule a server");
  await expectNoWayIn();
  await page.goto(site);
  await expect(answerField(page, "asked")).toHaveValue("request");
  await expectNoWayIn();
});

test("an exercise is shared with all its tasks, whatever its author had unfolded", async ({ page, site }) => {
  const text = 'input p: bool; guarantee g: G p; task g "Break it." refutes g; task h "Now." means p;';
  await page.goto(packedLink(site, { model: text, source: true, focus: "g" }));
  await expect(button(page, "Counterexample")).toHaveAttribute("aria-expanded", "true");
  const host = await hostPage(await sharedLink(page, "Script"));
  await page.goto(host.address);
  await expect(page.frameLocator("iframe").locator("[data-task]")).toHaveCount(2);
  host.close();
});

test("to paste one exercise over another replaces none of its stored answers", async ({ page, site }) => {
  const exercise = (solution: string) => `task a "A" means ${solution}; task b "B" means p;`;
  for (const solution of ["F p", "G p"]) {
    await page.goto(link(site, exercise(solution)));
    await expectGrade(page, "a", "unanswered");
    await answer(page, "a", solution);
  }
  await button(page, "Edit the exercise, with its solutions").click();
  await type(page, exercise("F p"));
  await expect(answerField(page, "a")).toHaveValue("F p");
});
