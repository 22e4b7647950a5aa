// Makes the picture of docs/web.md. It is no test: `node picture.js`.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { CHECKOUT, draw, launch, open } from "./harness.js";

const address = draw(readFileSync(join(CHECKOUT, "testdata/bakery.gv"), "utf8"), "-Thtml");
const browser = await launch();
const page = await open(browser, `${address}#node=pastry`, {
  colorScheme: "dark",
  viewport: { width: 960, height: 460 },
});
await page.keyboard.press("0");
await page.screenshot({ path: join(CHECKOUT, "docs/images/web-page.png") });
await browser.close();
