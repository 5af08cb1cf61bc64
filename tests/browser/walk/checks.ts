// What must hold after every step of a random walk.

import { spawnSync } from "node:child_process";
import { expect, type Frame } from "@playwright/test";
import { altl, link } from "../site.ts";
import { EXERCISE, type World } from "./world.ts";

const QUICKLY = { intervals: [10, 30, 60] };

/** The editor draws only the lines in sight, so its text is asked of CodeMirror. */
export const textIn = (frame: Frame) =>
  frame.evaluate<string | undefined>('document.querySelector(".cm-content")?.cmTile.view.state.doc.toString()');

const observe = (frame: Frame) =>
  frame.evaluate(() => {
    const all = (selector: string) => [...document.querySelectorAll<HTMLElement>(selector)];
    const mode = all(".modes label:has([name=mode]:checked) small")[0]?.textContent?.slice(1, -1).toLowerCase();
    const tags = all(".settings .tag").map(({ textContent }) => textContent);
    const isStopped = (card: HTMLElement) =>
      /You stopped the search|the search was stopped/i.test(card.textContent ?? "");
    return {
      showsVerdicts: all(".tabs [aria-current]")[0]?.textContent === "Verdicts",
      flags: [
        ...(mode ? ["--mode", mode] : []),
        ...(all("[role=switch]:checked").length ? ["--async"] : []),
        ...(tags.includes("flat") ? ["--flat"] : []),
        ...(tags.includes("strong") ? ["--assumptions", "strong"] : []),
      ],
      verdicts: all("[data-verdict]").map((card) => ({
        name: card.dataset.guarantee,
        verdict: card.dataset.verdict,
        isStopped: isStopped(card),
      })),
      tasks: all("[data-task^=walk_]:has(.answer)").map((card) => ({
        name: card.dataset.task ?? "",
        grade: card.dataset.grade,
        answer: card.querySelector("input")?.value ?? "",
        isStopped: isStopped(card),
      })),
    };
  });

const known = new Map<string, Record<string, string>[]>();

/** The results that the command gives, or none if it refuses the text. */
function results(flags: string[], input: string) {
  const key = JSON.stringify([flags, input.replace(/mark_\d+_/g, "")]);
  const run = () => {
    const { stdout, status, stderr } = spawnSync(altl, [...flags, "--json"], { input, encoding: "utf8" });
    expect([0, 1, 2, 3], stderr).toContain(status);
    const answer = status === 2 ? { results: [] } : JSON.parse(stdout);
    return (answer.submissions?.[0] ?? answer).results;
  };
  return known.set(key, known.get(key) ?? run()).get(key) ?? [];
}

async function differences(world: World, frame: Frame) {
  const [text, { showsVerdicts, flags, verdicts, tasks }] = [await textIn(frame), await observe(frame)];
  const found = [];
  if (text !== undefined && showsVerdicts) {
    const expected = results(["check", "-", "--timeout", "1", ...flags], text);
    for (const { name, verdict } of expected.filter(({ verdict }) => verdict !== "unknown")) {
      const shown = verdicts.find((card) => card.name === name);
      if (shown?.verdict !== verdict && !shown?.isStopped) found.push(`${name} is ${shown?.verdict}, not ${verdict}`);
    }
    const others = verdicts.filter((card) => !expected.some(({ name }) => name === card.name));
    found.push(...others.map(({ name }) => `${name} is not in the text`));
  }
  for (const { name, grade, answer, isStopped } of tasks) {
    if (answer !== (world.answers.get(name) ?? "")) found.push(`${name} has the answer "${answer}"`);
    const graded = results(["grade", link("http://host/", EXERCISE), "-"], JSON.stringify({ [name]: answer }));
    const expected = graded.find((result) => result.name === name)?.grade;
    if (grade !== expected && !isStopped) found.push(`${name} is ${grade}, not ${expected}`);
  }
  return found;
}

async function lostMarks(world: World) {
  const drafts = await world.tab.page.evaluate(() =>
    Object.entries(localStorage).flatMap(([key, draft]) => (key.startsWith("altl.draft.") ? [draft] : [])),
  );
  return [...world.marks].filter((mark) => !drafts.some((draft) => draft.includes(mark)));
}

export async function expectAllIsWell(world: World) {
  const frames = await world.frames();
  for (const frame of frames) {
    await frame.locator(".page").waitFor();
    await expect.poll(() => differences(world, frame), QUICKLY).toEqual([]);
  }
  await expect.poll(() => lostMarks(world), QUICKLY).toEqual([]);
  if (world.isAtCourse && world.tab.embedded !== undefined) expect(await textIn(frames[0])).toBe(world.tab.embedded);
}

/** As a user would look for them, after closing every tab. */
export async function expectAllCanBeFound(world: World) {
  const page = await world.context.newPage();
  for (const tab of world.tabs.splice(0)) await tab.page.close();
  await page.goto(world.site);
  const missing = new Set(world.marks);
  await page.getByRole("button", { name: "Examples", exact: true }).click();
  await page.getByRole("dialog").waitFor();
  const tiles = page.locator(".draft .tile");
  // To open a draft makes it the first, so the last is always one that has not been opened.
  for (let left = await tiles.count(); left > 0 && missing.size; left--) {
    await tiles.last().click();
    await expect(page.getByRole("dialog")).toHaveCount(0);
    for (const toSource of await page.getByRole("button", { name: "Edit the exercise" }).all()) await toSource.click();
    await page.getByRole("button", { name: "Examples", exact: true }).click();
    await page.getByRole("dialog").waitFor();
    for (const mark of (await textIn(page.mainFrame()))?.match(/mark_\d+_/g) ?? []) missing.delete(mark);
  }
  expect([...missing]).toEqual([]);
  await page.goto(link(world.site, EXERCISE));
  world.tabs.push({ page, typed: new Set() });
  await page.locator("[data-task]").first().waitFor();
  await expectAllIsWell(world);
}
