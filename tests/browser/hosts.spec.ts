// Hosts that are careless, strict or down.

import { readFileSync } from "node:fs";
import type { RequestListener } from "node:http";
import { expect } from "@playwright/test";
import sirv from "sirv";
import {
  answer,
  builtRelease,
  button,
  download,
  editor,
  expectVerdict,
  inProject,
  listen,
  MUTEX,
  test,
  type,
} from "./site.ts";

const files = sirv(inProject("dist"), { dev: true });

/** Without `Cache-Control`, a browser keeps a file for a tenth of its age. */
const AGED = { "last-modified": "Mon, 01 Jan 2024 00:00:00 GMT" };

test.describe("a host that sends no Cache-Control", () => {
  test.use({ expectedErrors: /404/ });

  test("gives an embed the corrected file, and the new release", async ({ page, site: _ }) => {
    const built = builtRelease();
    let release = "release-first";
    let model = "G before";
    const host = await listen((request, response) => {
      const { url = "" } = request;
      const send = (type: string, text: string) => response.writeHead(200, { ...AGED, "content-type": type }).end(text);
      const course = '<link rel="icon" href="data:,"><script src="embed.js"></script><altl-playground src="model">';
      if (url === "/course") return send("text/html", course);
      if (url === "/model") return send("text/plain", model);
      if (url === "/index.html") {
        return send("text/html", readFileSync(inProject("dist/index.html"), "utf8").replaceAll(built, release));
      }
      request.url = url.replace(release, built);
      files(request, response);
    });
    const embed = page.frameLocator("iframe");
    await page.goto(`${host.address}course`);
    await expect(editor(embed)).toHaveText("G before");
    model = "G after";
    await page.goto("about:blank");
    await page.goto(`${host.address}course`);
    await expect(editor(embed)).toHaveText("G after");
    [model, release] = [MUTEX, "release-second"];
    await page.goto("about:blank");
    await page.goto(`${host.address}course`);
    await expectVerdict(embed, "exclusive", "valid");
    await expect(embed.locator("body")).toHaveAttribute("data-reader", /release-second/);
    host.close();
  });
});

test.describe("a host that hangs", () => {
  test.use({ serviceWorkers: "allow" });

  test("gives way to the offline copy", async ({ page, site: _ }) => {
    let serve: RequestListener = files;
    const host = await listen((request, response) => serve(request, response));
    await page.goto(host.address);
    await expect.poll(() => page.evaluate(() => navigator.serviceWorker.controller?.state)).toBe("activated");
    serve = () => {};
    await page.reload({ waitUntil: "commit" });
    await expectVerdict(page, "delivered", "invalid");
    host.close();
  });
});

test("the site works under the content security policy that the manual gives", async ({ page, site: _ }) => {
  const [, policy] =
    /^Content-Security-Policy: (.*)$/m.exec(readFileSync(inProject("docs/how-to/host.md"), "utf8")) ?? [];
  expect(policy).toMatch(/script-src 'self' 'wasm-unsafe-eval';/);
  const host = await listen((request, response) =>
    files(request, response.setHeader("content-security-policy", policy)),
  );
  await page.goto(host.address);
  await expectVerdict(page, "delivered", "invalid");
  expect((await download(page, "Export PNG")).name).toBe("delivered.png");
  await type(page, MUTEX);
  await expectVerdict(page, "exclusive", "valid");
  await button(page, "Share").click();
  await page.goto(`${host.address}exercises.html`);
  await answer(page.frameLocator("iframe").nth(1), "again", "G F open");
  await expect(page.locator("#score")).toHaveText("1");
  host.close();
});
