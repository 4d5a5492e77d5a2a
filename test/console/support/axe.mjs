import { createRequire } from "node:module";

const axe = createRequire(import.meta.url)("axe-core");

/** Returns a line for each rule of axe that the page breaks. */
export async function accessibilityFaults(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window.axe.run({ preload: false, resultTypes: ["violations"] }));
  return violations.map(({ id, impact, nodes }) => `${impact} ${id}: ${nodes[0].target}`);
}
