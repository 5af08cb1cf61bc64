// What a random walk has done so far, and so what the page must still have.

import type { BrowserContext, Frame, Page } from "@playwright/test";
import { COUNTING, escaped, example, MUTEX, TANK } from "../site.ts";

export const EXERCISE = `input p, q: bool; guarantee g: G p;
task walk_always "Always." means G p; task walk_soon "Some day." means F q; task walk_drawn "Break it." refutes g;`;

export const TEXTS = [
  ...["tour-stopping", "sender-simplified", "weak-guarantee", "contradiction", "assumptions"].map(example),
  ...["G (p -> F q)", "G F p\nF G p", "p | !p", "G (p ->", `${COUNTING}\nguarantee quick: G n >= 0;`],
  ...[MUTEX, TANK, EXERCISE],
];

/** Its first embed is the one with an editor. */
export const COURSE = `<!doctype html><link rel="icon" href="data:,"><script src="embed.js"></script>
  <altl-playground>${escaped(example("tour-stopping"))}</altl-playground>
  <altl-playground focus="walk_always">${escaped(EXERCISE)}</altl-playground>
  <altl-playground>${escaped(EXERCISE)}</altl-playground>`;

export interface Tab {
  page: Page;
  /** The marks that were typed in this tab. Only those does it delete when it replaces a text. */
  typed: Set<string>;
  /** The text last seen in the first embed of the course page. */
  embedded?: string;
}

export class World {
  readonly tabs: Tab[] = [];
  /** Each text has a mark in a comment. These have been typed, and not deleted. */
  readonly marks = new Set<string>();
  readonly answers = new Map<string, string>();
  readonly context: BrowserContext;
  readonly site: string;
  #state: number;
  #marksMade = 0;

  constructor(context: BrowserContext, site: string, seed: number) {
    this.context = context;
    this.site = site;
    this.#state = Math.imul(seed, 0x9e3779b1) >>> 0;
  }

  /** From 0 up to 1, by a linear congruential generator. */
  random() {
    this.#state = (Math.imul(this.#state, 1664525) + 1013904223) >>> 0;
    return this.#state / 2 ** 32;
  }

  pick<T>(choices: readonly T[]) {
    return choices[Math.floor(this.random() * choices.length)];
  }

  newMark() {
    return `mark_${++this.#marksMade}_`;
  }

  /** The one that the user is at. */
  get tab() {
    return this.tabs[this.tabs.length - 1];
  }

  get isAtCourse() {
    return this.tab.page.url().endsWith("walk.html");
  }

  /** The page itself, or the embeds of the course page once all have loaded. */
  async frames(): Promise<Frame[]> {
    const { page } = this.tab;
    if (!this.isAtCourse) return [page.mainFrame()];
    const frames = [];
    for (let index = 0; index < 3; index++) {
      await page.frameLocator("iframe").nth(index).locator(".page").waitFor();
      frames.push(await (await page.locator("iframe").nth(index).elementHandle())?.contentFrame());
    }
    return frames.filter((frame) => frame !== null && frame !== undefined);
  }
}
