// Playwright drives only its own build of Firefox, so the one that people have is driven with Puppeteer.

import { expect } from "@playwright/test";
import { launch } from "puppeteer-core";
import { browserPath, example, inProject, link, serveFolder, test } from "./site.ts";

test("the main flow works in Firefox", { tag: "@all" }, async () => {
  const host = await serveFolder(inProject("dist"));
  const executablePath = browserPath("FIREFOX", "firefox-esr");
  const browser = await launch({ browser: "firefox", executablePath, timeout: 120_000 });
  try {
    const page = await browser.newPage();
    const errors: unknown[] = [];
    page.on("pageerror", (error) => errors.push(error)).setDefaultTimeout(120_000);
    await page.setViewport({ width: 1440, height: 900 });
    await page.goto(host.address);
    await page.waitForSelector("[data-guarantee=delivered][data-verdict=invalid] .wave path");
    await page.waitForFunction(() => document.querySelector(".wiring")?.textContent?.includes("c1stopped"));
    await page.click(".modes label:nth-child(2)");
    await page.waitForSelector("[data-verdict=valid]");
    await page.evaluate(
      (address) => location.assign(address),
      link(host.address, example("sender")).replace("index.html", ""),
    );
    await page.waitForFunction(() => document.querySelector("[data-verdict=valid]")?.textContent?.includes("outf"));
    await page.click(".cm-line:last-child");
    await page.keyboard.type("guarantee typed: G !fail;");
    await page.waitForSelector("[data-guarantee=typed][data-verdict=invalid]");
    await page.click(".tabs nav button:nth-child(2)");
    await page.waitForSelector(".panel .added");
    expect(errors).toEqual([]);
  } finally {
    await browser.close();
    host.close();
  }
});
