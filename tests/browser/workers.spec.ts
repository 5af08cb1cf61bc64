import { expect, type Page, type Worker } from "@playwright/test";
import {
  button,
  COUNTING,
  card,
  download,
  ENDLESS,
  editor,
  example,
  expectVerdict,
  FOR_A_HELPER,
  link,
  MUTEX,
  packedLink,
  test,
  type,
  withCores,
} from "./site.ts";

/** Every worker that the page ever starts. */
function workersOf(page: Page) {
  const started: Worker[] = [];
  page.on("worker", (worker) => started.push(worker));
  return started;
}

/** A worker at work reminds itself to go on, many times a second. */
const isWorking = (worker: Worker) =>
  worker.evaluate(`new Promise((answer) => {
    const post = MessagePort.prototype.postMessage;
    const restore = (seen) => { MessagePort.prototype.postMessage = post; answer(seen); };
    MessagePort.prototype.postMessage = function (message) { post.call(this, message); restore(true); };
    setTimeout(restore, 500, false);
  })`);

for (const [cores, count] of [
  [1, 1],
  [2, 2],
  [8, 4],
]) {
  test(`on ${cores} cores ${count} workers share a hard search, and all stop when told`, async ({ page, site }) => {
    await withCores(page, cores);
    const workers = workersOf(page);
    await page.goto(link(site, COUNTING));
    const atWork = () => Promise.all(page.workers().map(isWorking));
    await expect.poll(atWork).toEqual(Array(count).fill(true));
    await expect(page.locator(".progress")).toHaveText(/depth [1-9]\d+/);
    expect(workers.length).toBe(count);
    await button(page, "Stop").click();
    await expect.poll(async () => (await atWork().catch(() => [true])).includes(true)).toBe(false);
    await type(page, example("crossing"));
    await expectVerdict(page, "safe", "valid");
    await expectVerdict(page, "served", "invalid");
  });
}

test("what a helper finds is the verdict", async ({ page, site }) => {
  await withCores(page, 3);
  await page.goto(link(site, FOR_A_HELPER));
  await expectVerdict(page, "small", "invalid");
  expect(page.workers().length).toBe(3);
});

test("a worker that does not listen is replaced, and the next check is not lost", async ({ page, site }) => {
  await withCores(page, 1);
  const workers = workersOf(page);
  await page.goto(link(site, ENDLESS));
  await expect(page.locator(".progress")).toHaveText(/, [1-9]\d* s/);
  await workers[0].evaluate("setTimeout(() => { for (;;); })");
  await type(page, example("sender"));
  await expectVerdict(page, "delivered", "valid");
  expect(workers.length).toBe(2);
});

test("where a worker cannot start helpers, it keeps all the methods", async ({ page, site }) => {
  await withCores(page, 8);
  const workers = workersOf(page);
  await page.goto(link(site, "true"));
  await expectVerdict(page, "formula", "valid");
  await workers[0].evaluate("delete self.Worker");
  await type(page, COUNTING);
  await expect(page.locator(".progress")).toHaveText(/depth [1-9]\d+, [1-9]\d* frames, [1-9]\d* s/);
});

test.describe("a worker that dies", () => {
  test.use({ expectedErrors: /out of memory|Failed to|ERR_FAILED/ });
  test.beforeEach(({ page }) => withCores(page, 1));

  const deaths = {
    "with an error": "self.postMessage = () => { throw new RangeError('out of memory'); }; 0",
    "in silence": "setTimeout(close)",
  };
  for (const [how, script] of Object.entries(deaths)) {
    test(`${how} is reported and replaced`, async ({ page, site }) => {
      await page.goto(site);
      await expectVerdict(page, "delivered", "invalid");
      await page.workers()[0].evaluate(script);
      await button(page, "Options").click();
      await page.getByLabel("Time limit").fill("1");
      await page.getByRole("radio", { name: "(TrR+F)" }).check();
      await expect(card(page, "delivered")).toContainText("The worker died");
      await expectVerdict(page, "delivered", "unknown");
      await button(page, "Try again").click();
      await expectVerdict(page, "delivered", "valid");
    });
  }

  const helperDeaths = {
    "in silence": "close()",
    "in a panic": "postMessage({ Dying: 'a panic' }); throw new RangeError('out of memory')",
  };
  for (const [how, script] of Object.entries(helperDeaths)) {
    test(`${how} as a helper leaves its methods to the first worker`, async ({ page, site }) => {
      await withCores(page, 2);
      const workers = workersOf(page);
      await page.goto(packedLink(site, { model: "true", seconds: 200 }));
      await expectVerdict(page, "formula", "valid");
      const doomed = `addEventListener("message", (event) => { event.stopImmediatePropagation(); ${script}; });`;
      await page.context().route("**/worker.js", async (route) => {
        await route.fulfill({ contentType: "text/javascript", body: doomed + (await (await route.fetch()).text()) });
      });
      await type(page, FOR_A_HELPER);
      await expectVerdict(page, "small", "invalid");
      expect(workers.length).toBeGreaterThan(1);
      expect(page.workers()[0]).toBe(workers[0]);
    });
  }

  test("before it has loaded is reported too", async ({ page, context, site }) => {
    await context.route("**/worker_bg.wasm", (route) => route.abort());
    await page.goto(site);
    await expect(card(page, "delivered")).toContainText("The worker died");
  });
});

const depthIn = async (page: Page) => Number((await page.locator(".progress").innerText()).match(/depth (\d+)/)?.[1]);

test("Keep going goes on from where the search was", async ({ page, site }) => {
  await withCores(page, 1);
  await page.goto(packedLink(site, { model: COUNTING, seconds: 3 }));
  await expectVerdict(page, "low", "unknown");
  const reached = Number((await card(page, "low").innerText()).match(/at depth (\d+)/)?.[1]);
  const firstReport = page.waitForFunction(() =>
    document.querySelector(".progress")?.textContent?.match(/depth [1-9]/),
  );
  await button(page, "Keep going").click();
  await firstReport;
  expect(await depthIn(page)).toBeGreaterThanOrEqual(reached);
});

test("a verdict is shown before the rest of its check, and outlasts Stop", async ({ page, site }) => {
  await page.goto(link(site, "input a, b: 2..2147483647; assume a * b = 2305843009213693951; guarantee g: G true;"));
  await expectVerdict(page, "g", "valid");
  await expect(card(page, "g").locator("[data-preview]")).toHaveText("Looking for a run that meets the premises…");
  await button(page, "Stop").click();
  await expect(card(page, "g")).toContainText("Keep going");
  await expectVerdict(page, "g", "valid");
});

test.describe("the reader", () => {
  test.use({ serviceWorkers: "block", expectedErrors: /Failed to|ERR_FAILED/ });
  const LONG = `// ${"A long preamble. ".repeat(1000)}\ninput p: bool; guarantee last: G p;`;

  test("is fetched only for a long text or another language, and the page answers meanwhile", async ({
    page,
    site,
  }) => {
    let release = () => {};
    const held = new Promise<void>((done) => {
      release = done;
    });
    let fetches = 0;
    await page.context().route("**/reader_bg.wasm", async (route) => {
      fetches++;
      await held.then(() => route.continue());
    });
    await page.goto(site);
    await expectVerdict(page, "delivered", "invalid");
    expect(fetches).toBe(0);
    await type(page, LONG);
    await expect(page.locator(".status")).toHaveText("Out of date: the text is being read");
    await type(page, "G quick");
    await expectVerdict(page, "formula", "invalid");
    release();
    await type(page, LONG);
    await expectVerdict(page, "last", "invalid");
    await type(page, `${LONG} guarantee G nothing;`);
    await expect(page.locator(".cm-lintRange-error")).toHaveText("nothing");
    expect(fetches).toBe(1);
  });

  test("says so if it cannot be loaded, and the text stays", async ({ page, site }) => {
    await page.context().route("**/reader_bg.wasm", (route) => route.abort());
    await page.goto(link(site, MUTEX));
    await expect(page.getByRole("list", { name: "Problems" })).toContainText("the text could not be read");
    await expect(editor(page)).toContainText("MODULE");
  });
});

test("Options and its downloads leave the page's own worker alone", async ({ page, site }) => {
  await withCores(page, 1);
  await page.goto(site);
  await expectVerdict(page, "delivered", "invalid");
  await button(page, "Options").dblclick();
  await page.getByRole("radio", { name: "(TrR+F)" }).check();
  await expectVerdict(page, "delivered", "valid");
  await type(page, COUNTING);
  await expect(page.locator(".progress")).toHaveText(/depth [1-9]/);
  await button(page, "Options").click();
  expect((await download(page, "Download SMV")).name).toBe("low.smv");
  const depth = await depthIn(page);
  await expect.poll(() => depthIn(page)).toBeGreaterThan(depth);
});

test("a search without limit lets others pass, outlasts an edit, and takes a new limit", async ({ page, site }) => {
  await withCores(page, 1);
  const model = `${example("tour-stopping")}component counter { ${COUNTING.replace("assume", "init").replace(/& G (.*);/, "; trans $1;")} }`;
  await page.goto(packedLink(site, { model, seconds: 1 }));
  await button(card(page, "counter.low"), "Keep going").click();
  await button(page, "Whose stopping breaks it?").click();
  await expect(button(page, "{c}")).toBeVisible();
  await type(page, model.replace("2000000000", "2000000001"));
  await expect(card(page, "counter.low")).toContainText("2000000001");
  await expectVerdict(page, "counter.low", "unknown");
  await type(page, `${model} guarantee later: G true;`);
  await expectVerdict(page, "later", "valid");
  await expect(page.locator(".progress")).toHaveText(/counter.low.*, [2-9] s/);
  await button(page, "Options").click();
  await page.getByLabel("Time limit").fill("2");
  await page.getByLabel("Time limit").blur();
  await expectVerdict(page, "counter.low", "unknown");
});
