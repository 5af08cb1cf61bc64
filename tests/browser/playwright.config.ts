import { defineConfig } from "@playwright/test";
import { browserPath } from "./site.ts";

const quiet = ["--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"];

export default defineConfig({
  outputDir: "../../target/browser-tests",
  reporter: "list",
  forbidOnly: true,
  fullyParallel: true,
  workers: 2,
  // Generous, because no test is about speed.
  timeout: 300_000,
  expect: { timeout: 60_000 },
  use: {
    viewport: { width: 1440, height: 900 },
    actionTimeout: 60_000,
    reducedMotion: "reduce",
    serviceWorkers: "block",
    launchOptions: { executablePath: browserPath("CHROMIUM", "chromium"), args: quiet },
  },
});
