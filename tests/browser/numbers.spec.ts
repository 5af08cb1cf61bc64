import { expect } from "@playwright/test";
import { button, card, example, expectVerdict, link, openExample, sharedLink, tableRow, test, type } from "./site.ts";

const CLOCK = "output x: real;\nassume x = 0 & G x' = x + 0.5;\nguarantee small: G x < 1;";

test("the arithmetic is fetched when a model first needs it", async ({ page, site }) => {
  const fetched: string[] = [];
  page.context().on("request", (request) => fetched.push(request.url()));
  await page.goto(link(site, "input x, y: int;\nguarantee copied: G (x = y -> y = x);"));
  await expectVerdict(page, "copied", "valid");
  expect(fetched.filter((url) => url.includes("reader"))).toEqual([]);
  await type(page, example("milliseconds"));
  await expectVerdict(page, "recent", "valid");
  await expectVerdict(page, "fresh", "invalid");
  await expect(card(page, "fresh").locator(".lane").getByText("each time round").first()).toBeVisible();
  await openExample(page, "A power budget");
  await expect(page.locator('[data-verdict="valid"]').first()).toBeVisible();
});

test("fractions and drifts can be edited, and a link keeps them exactly", async ({ page, site }) => {
  await page.goto(link(site, CLOCK));
  await expectVerdict(page, "small", "invalid");
  await expect(page.getByText("x each time round: +0.5")).toBeVisible();
  await button(page, "Edit").click();
  const enter = async (label: string, text: string) => {
    await page.getByLabel(label, { exact: true }).fill(text);
    await page.keyboard.press("Enter");
  };
  await enter("x each time round", "half");
  await expect(page.locator("input.number:invalid")).toHaveCount(1);
  await enter("x each time round", "1/3");
  const status = page.getByRole("status").filter({ hasText: "You have edited" });
  await expect(status).toContainText("fails");
  await page.getByRole("slider").fill("1");
  await enter("x at step 1", "100000000000000000000.25");
  const shared = await sharedLink(page);
  await page.goto("about:blank");
  await page.goto(shared);
  await page.reload();
  await expect(page.getByText("x each time round: +1/3")).toBeVisible();
  await button(page, "Table").click();
  await expect(tableRow(page, "x").nth(1)).toHaveText("100000000000000000000.25");
});

test("an integer of over 53 bits reaches the page exactly", async ({ page, site }) => {
  await page.goto(link(site, "output n: int;\nassume n = 4611686018427387905 & G n' = n;\nguarantee low: G n < 5;"));
  await expectVerdict(page, "low", "invalid");
  await button(page, "Continue from here").click();
  await button(page, "Step").click();
  await expect(page.locator('[data-step="1"]').getByRole("textbox", { name: "n", exact: true })).toHaveValue(
    "4611686018427387905",
  );
});
