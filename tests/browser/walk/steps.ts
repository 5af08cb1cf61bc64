// What a user can do next. Each step says what it did, or nothing if it does not apply.

import { expect, type Frame } from "@playwright/test";
import { drop, link } from "../site.ts";
import { textIn } from "./checks.ts";
import { EXERCISE, TEXTS, type World } from "./world.ts";

type Step = (world: World, frame: Frame) => Promise<string | undefined>;

const MOST_TABS = 3;

/** Each line has the mark, so that no two texts look like versions of one. */
const marked = (text: string, mark: string) => `${text.trimEnd()}\n`.replaceAll("\n", ` -- ${mark}\n`);

/** Chosen and clicked at once, since the page may be drawn again at any time. */
const click =
  (selector: string): Step =>
  (world, frame) =>
    frame.evaluate(
      ([selector, share]) => {
        const inReach = [
          ...(document.querySelector("dialog[open]") ?? document).querySelectorAll<HTMLElement>(selector),
        ];
        const name = (control: HTMLElement) =>
          control.ariaLabel ?? (control.closest("label") ?? control).textContent ?? "";
        const controls = inReach.filter(
          (control) =>
            control.checkVisibility() &&
            !control.matches(":disabled, [inert] *") &&
            // The first opens a window of the browser's. With the second, a mode that is not shown would matter.
            !/choose a file|finite traces/.test(name(control)),
        );
        const control = controls[Math.floor(share * controls.length)];
        control?.focus();
        control?.click();
        return control && `click ${name(control).slice(0, 40)}`;
      },
      [selector, world.random()] as const,
    );

async function closeDialog(frame: Frame) {
  await frame.evaluate(() => document.querySelector<HTMLDialogElement>("dialog[open]")?.close());
  await frame.locator("dialog").waitFor({ state: "detached" });
}

/** `change` gets the editor with the focus, and a new mark to type. */
const edit =
  (what: string, change: (world: World, mark: string) => Promise<void>): Step =>
  async (world, frame) => {
    await closeDialog(frame);
    const editor = frame.locator(".cm-content:not([aria-readonly])");
    if (!(await editor.count())) return;
    const mark = world.newMark();
    const before = await textIn(frame);
    await editor.focus();
    await change(world, mark);
    const text = (await textIn(frame)) ?? "";
    if (world.isAtCourse) return `${what} in an embed`;
    for (const earlier of world.tab.typed) {
      if (before?.includes(earlier) && !text.includes(earlier)) world.marks.delete(earlier);
    }
    if (text.includes(mark)) for (const marks of [world.tab.typed, world.marks]) marks.add(mark);
    return `${what} ${mark}: ${JSON.stringify(text.slice(0, 30))}`;
  };

const replace = edit("replace", async (world, mark) => {
  await world.tab.page.keyboard.press("ControlOrMeta+a");
  await world.tab.page.keyboard.insertText(marked(world.pick(TEXTS), mark));
});

const append = edit("append", async ({ tab }, mark) => {
  await tab.page.keyboard.press("ControlOrMeta+End");
  await tab.page.keyboard.insertText(`\n-- ${mark}`);
});

const undo = edit("undo", ({ tab }) => tab.page.keyboard.press("ControlOrMeta+z"));

const answer: Step = async (world, frame) => {
  await closeDialog(frame);
  const card = world.pick(await frame.locator("[data-task^=walk_]:has(.answer):not([inert] *)").all());
  if (!card) return;
  const name = (await card.getAttribute("data-task")) ?? "";
  const formula = `${world.pick(["G p", "F q", "!F !p", "p U q"])} /* ${world.newMark()} */`;
  await card.locator(".answer input").fill(formula);
  world.answers.set(name, formula);
  return `answer ${name} with ${formula}`;
};

const openFile: Step = async (world, frame) => {
  await closeDialog(frame);
  if (world.isAtCourse || (await textIn(frame)) === undefined) return;
  const mark = world.newMark();
  await drop(world.tab.page, `${mark}.txt`, marked(world.pick(TEXTS), mark));
  await frame.getByText(`${mark}.txt`).waitFor();
  world.marks.add(mark);
  return `open a file ${mark}`;
};

const anyAddress = (world: World) =>
  world.pick([
    world.site,
    world.site,
    `${world.site}walk.html`,
    `${world.site}walk.html`,
    link(world.site, EXERCISE),
    `${link(world.site, world.pick(TEXTS))}&readonly`,
  ]);

const visit: Step = async (world) => {
  const address = anyAddress(world);
  await world.tab.page.goto(address);
  return `visit ${address.slice(world.site.length, world.site.length + 50)}`;
};

const reload: Step = async (world, frame) => {
  const before = await textIn(frame);
  await world.tab.page.reload();
  if (!world.isAtCourse && before !== undefined) await expect.poll(() => textIn(frame)).toBe(before);
  return "reload";
};

const traverse =
  (way: "Back" | "Forward"): Step =>
  async ({ tab }) => {
    if (!(await tab.page.evaluate(`navigation.canGo${way}`))) return;
    await tab.page[`go${way}`]();
    return way;
  };

export const newTab = async (world: World) => {
  if (world.tabs.length === MOST_TABS) await world.tabs.shift()?.page.close();
  world.tabs.push({ page: await world.context.newPage(), typed: new Set() });
  return `in a new tab, ${await visit(world, world.tab.page.mainFrame())}`;
};

const fromEmbed: Step = async (world, frame) => {
  await closeDialog(frame);
  if (!world.isAtCourse) return;
  const opener = frame.getByText("Open in a new tab");
  const [page] = await Promise.all([world.context.waitForEvent("page"), opener.click()]);
  await page.locator(".page").waitFor();
  world.tabs.push({ page, typed: new Set() });
  if (world.tabs.length > MOST_TABS) await world.tabs.shift()?.page.close();
  return "open in a new tab";
};

const switchTab: Step = async (world) => {
  if (world.tabs.length < 2) return;
  world.tabs.push(...world.tabs.splice(0, 1));
  await world.tab.page.bringToFront();
  return "switch tabs";
};

const WEIGHTS: [number, Step][] = [
  [12, click("main button:not(.exports *), main summary")],
  [3, click("header button, .welcome button")],
  [3, click("dialog button")],
  [3, click(".draft .tile")],
  [2, click(".status button, .settings > button")],
  [4, click("[type=radio], [type=checkbox]")],
  [5, replace],
  [3, append],
  [1, undo],
  [6, answer],
  [1, openFile],
  [1, visit],
  [2, reload],
  [2, traverse("Back")],
  [1, traverse("Forward")],
  [1, newTab],
  [1, fromEmbed],
  [3, switchTab],
];

const STEPS = WEIGHTS.flatMap(([weight, step]) => Array<Step>(weight).fill(step));

export async function takeStep(world: World) {
  const frames = await world.frames();
  const frame = world.pick(frames);
  let done: string | undefined;
  while (!done) done = await world.pick(STEPS)(world, frame);
  if (frame.parentFrame() && frame === frames[0] && frame.page() === world.tab.page && !frame.isDetached()) {
    world.tab.embedded = await textIn(frame);
  }
  return done;
}
