// A seeded random walk over the page's controls. WALKS sets how many are taken, and WALK_SEED the seed of the first.

import { test } from "./site.ts";
import { expectAllCanBeFound, expectAllIsWell } from "./walk/checks.ts";
import { newTab, takeStep } from "./walk/steps.ts";
import { COURSE, World } from "./walk/world.ts";

const STEPS = 50;
const first = Number(process.env.WALK_SEED ?? 1);

// Tall enough for every embed of the course page to load.
test.use({ viewport: { width: 1200, height: 1800 } });

for (let seed = first; seed < first + Number(process.env.WALKS ?? 1); seed++) {
  test(`random walk ${seed} loses no text, no answer and no verdict`, async ({ context, site }) => {
    await context.route("**/walk.html", (route) => route.fulfill({ contentType: "text/html", body: COURSE }));
    const world = new World(context, site, seed);
    const taken = [await newTab(world)];
    try {
      await expectAllIsWell(world);
      while (taken.length <= STEPS) {
        taken.push(await takeStep(world));
        await expectAllIsWell(world);
      }
      await expectAllCanBeFound(world);
    } catch (error) {
      throw new Error(`After these steps:\n${taken.join("\n")}`, { cause: error });
    }
  });
}
