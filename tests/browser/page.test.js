// The page of -Thtml, as a reader uses it.

import assert from "node:assert/strict";
import { test } from "node:test";
import { draw, render, save } from "./harness.js";
import { assertNoFindings, brightness, pixels, useBrowser } from "./probes.js";

const visit = useBrowser();

const KITCHEN = `digraph { label="A day in the kitchen"; URL="#whole"; node [shape=box, style=filled, fillcolor=black, fontcolor=white]
  market [label="Café market"]; chop [tooltip="With a sharp knife", URL="#knives"]; boil [label="Boil the chops"]
  market -> wash -> chop -> boil -> serve; market -> bake -> serve; guests -> serve [label=eat, URL="#table"] }`;
const kitchen = draw(KITCHEN, "-Thtml");
/** Far wider than a window, and with enough elements to be moved as pixels. */
const wide = draw(
  `digraph { ${Array.from({ length: 500 }, (_, i) => `hub${i % 25} -> leaf${i}`).join(";")} }`,
  "-Thtml",
);

/** @typedef {import("playwright-core").Page} Page */

/** @type {(page: Page, name: string) => import("playwright-core").Locator} */
const node = (page, name) => page.locator(`[data-node][data-name="${name}"]`);
/** @type {(page: Page, name: string) => Promise<DOMRect>} */
const box = (page, name) => node(page, name).evaluate((element) => element.getBoundingClientRect().toJSON());
/** @type {(box: DOMRect) => [number, number]} */
const middle = (box) => [box.x + box.width / 2, box.y + box.height / 2];
/** @type {(page: Page) => Promise<string | null>} */
const chosen = async (page) => ((await page.locator("aside").isVisible()) ? page.locator("h2").textContent() : null);
/** @type {(page: Page) => Promise<unknown>} The view follows a choice on a shorter timer than this one. */
const followChoice = (page) =>
  page.evaluate(() => new Promise((done) => requestAnimationFrame(() => setTimeout(done, 200))));
/** @type {(actual: number, expected: number) => void} */
const assertNear = (actual, expected) => assert.ok(Math.abs(actual - expected) < 1.5, `${actual} is not ${expected}`);

/** @type {(page: Page, names: string[]) => Promise<string[]>} Those of some black boxes that are not dimmed. */
async function lit(page, names) {
  const boxes = await Promise.all(names.map((name) => box(page, name)));
  const values = await brightness(
    page,
    boxes.map(({ x, y, height }) => [x + height / 6, y + height / 6]),
  );
  return names.filter((_, index) => values[index] < 100);
}

/** Red, green and blue of the marks. */
const TONES = {
  before: "47,134,246",
  after: "227,108,0",
  pointed: "136,136,136",
  chosen: "176,76,245",
  matches: "18,161,80",
};

/**
 * The parts that have a mark on the screen: a frame just above a node's shape, or a trace on the middle of an edge.
 * @param {Page} page
 * @param {keyof typeof TONES} tone
 */
async function marked(page, tone) {
  const spots = await page.locator("g:is(.node, .edge)").evaluateAll((/** @type {SVGGElement[]} */ groups) =>
    groups.map((group) => {
      const shape = /** @type {SVGGeometryElement} */ (group.querySelector("[stroke]"));
      const box = shape.getBBox();
      const spot = group.dataset.name
        ? new DOMPoint(box.x + box.width / 4, box.y - 4)
        : shape.getPointAtLength(shape.getTotalLength() / 2);
      const { x, y } = spot.matrixTransform(/** @type {DOMMatrix} */ (shape.getScreenCTM()));
      return { name: group.dataset.name ?? group.children[0].textContent, at: [x, y] };
    }),
  );
  const colours = await pixels(
    page,
    spots.map(({ at }) => at),
  );
  return spots.flatMap(({ name }, index) => (`${colours[index]}` === TONES[tone] ? [name] : [])).sort();
}

test("it loads nothing, and without scripts it is the picture", async () => {
  const icons = draw(`digraph { stylesheet="far.css"; a [image="icon.png"]; a -> b }`, "-Thtml");
  /** @type {string[]} */
  const loaded = [];
  await visit(icons, {}, (page) => page.on("request", (request) => loaded.push(request.url())));
  assert.deepEqual(loaded, [icons]);
  const page = await visit(kitchen, { javaScriptEnabled: false });
  assert.ok(await page.locator("text", { hasText: "Café market" }).isVisible());
  assert.ok(!(await page.getByRole("searchbox").isVisible()));
});

test("it opens fitted, and follows the window until it is moved", async () => {
  const page = await visit(wide);
  for (const width of [1280, 500]) {
    await page.setViewportSize({ width, height: 600 });
    await page.waitForFunction((width) => {
      const { left, right } = /** @type {Element} */ (document.querySelector(".graph")).getBoundingClientRect();
      return left >= 0 && right <= width && right - left > 0.9 * width;
    }, width);
  }
});

for (const [size, address, name] of [
  ["small", kitchen, "chop"],
  ["large", wide, "hub12"],
]) {
  test(`the mouse pans and zooms a ${size} graph about the pointer`, async () => {
    const page = await visit(address);
    const before = await box(page, name);
    const [x, y] = middle(before).map(Math.round);
    await page.mouse.move(x, y);
    await page.mouse.down();
    await page.mouse.move(x + 60, y + 40, { steps: 4 });
    await page.mouse.up();
    assertNear((await box(page, name)).x, before.x + 60);
    assertNear((await box(page, name)).y, before.y + 40);
    assert.equal(await chosen(page), null);

    const whole = await page.locator(".graph").boundingBox();
    await page.mouse.wheel(0, -200);
    await page.waitForFunction((width) => {
      const isPainted = !document.querySelector("main div")?.getAttribute("style")?.includes("transform");
      return isPainted && Number(document.querySelector(".graph")?.getBoundingClientRect().width) > 1.5 * width;
    }, Number(whole?.width));
    assertNear(middle(await box(page, name))[0], x + 60);
  });
}

test("fingers pan, pinch and tap", async () => {
  const page = await visit(kitchen, { hasTouch: true, isMobile: true, viewport: { width: 400, height: 800 } });
  const session = await page.context().newCDPSession(page);
  /** @param {number[][][]} frames the places of the fingers */
  async function swipe(...frames) {
    for (const [index, fingers] of frames.entries()) {
      const touchPoints = fingers.map(([x, y], id) => ({ x, y, id }));
      await session.send("Input.dispatchTouchEvent", { type: index ? "touchMove" : "touchStart", touchPoints });
    }
    await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  }
  await node(page, "wash").tap();
  assert.equal(await chosen(page), "wash");
  await followChoice(page);
  const before = await box(page, "chop");
  await swipe([[200, 300]], [[220, 300]], [[240, 300]]);
  assertNear((await box(page, "chop")).x, before.x + 40);
  await swipe(
    [
      [150, 300],
      [250, 300],
    ],
    [
      [125, 300],
      [275, 300],
    ],
    [
      [100, 300],
      [300, 300],
    ],
  );
  assertNear((await box(page, "chop")).width, 2 * before.width);
  assert.equal(await chosen(page), "wash");
});

test("keys and buttons pan, zoom and fit", async () => {
  const page = await visit(kitchen);
  const before = await box(page, "chop");
  await page.keyboard.press("ArrowLeft");
  assert.ok((await box(page, "chop")).x > before.x + 20);
  await page.keyboard.press("+");
  assert.ok((await box(page, "chop")).width > 1.2 * before.width);
  await page.keyboard.press("0");
  assert.deepEqual(await box(page, "chop"), before);
  await page.getByRole("button", { name: "Zoom out" }).click();
  assert.ok((await box(page, "chop")).width < before.width / 1.2);
  await page.getByRole("button", { name: "Fit" }).click();
  assert.deepEqual(await box(page, "chop"), before);
});

test("a search finds labels and names, and steps through them", async () => {
  const page = await visit(kitchen);
  const field = page.getByRole("searchbox");
  for (const [text, names] of Object.entries({
    CAFE: ["market"],
    boil: ["boil"],
    "nothing(": [],
    chop: ["boil", "chop"],
  })) {
    await field.fill(text);
    assert.deepEqual(await marked(page, "matches"), names);
    assert.equal(await page.getByRole("status").textContent(), `${names.length} found`);
  }
  for (const [key, label, count] of [
    ["Enter", "chop", 1],
    ["Enter", "Boil the chops", 2],
    ["Enter", "chop", 1],
    ["Shift+Enter", "Boil the chops", 2],
  ]) {
    await field.press(`${key}`);
    assert.deepEqual([await chosen(page), await page.getByRole("status").textContent()], [label, `${count} of 2`]);
  }
  await page.getByRole("button", { name: "Next match" }).click();
  assert.equal(await chosen(page), "chop");
});

test("a match in a wide graph is brought into sight at a legible size", async () => {
  const page = await visit(wide);
  await page.getByRole("searchbox").fill("leaf499");
  await page.keyboard.press("Enter");
  const { left, right, height } = await box(page, "leaf499");
  const panel = await page.locator("aside").boundingBox();
  assert.ok(left > 0 && right < Number(panel?.x) && height > 25, `${left} ${right} ${height}`);
});

test("a click in the overview zooms to the paths, and leaves alone a view that the reader has set", async () => {
  const page = await visit(wide);
  const { height } = await box(page, "hub12");
  await node(page, "hub12").click();
  await page.waitForFunction(
    (height) => Number(document.querySelector('[data-name="hub12"]')?.getBoundingClientRect().height) > 5 * height,
    height,
  );
  const before = await box(page, "leaf262");
  await node(page, "leaf262").click();
  await followChoice(page);
  assert.deepEqual([await chosen(page), await box(page, "leaf262")], ["leaf262", before]);
});

test("the panel does not cover what a click in the overview lights", async () => {
  const page = await visit(draw("digraph { rankdir=LR; a -> b -> c -> d -> e -> f -> g -> h -> i -> j }", "-Thtml"));
  await node(page, "a").click();
  await page.waitForFunction(() => {
    const [last, panel] = ['[data-name="j"]', "aside"].map((selector) => document.querySelector(selector));
    return Number(last?.getBoundingClientRect().right) <= Number(panel?.getBoundingClientRect().left);
  });
});

test("a node that the panel would cover is moved into sight, at the reader's zoom", async () => {
  const page = await visit(draw("digraph { rankdir=LR; a -> b -> c -> d -> e -> f -> g -> h -> i -> j }", "-Thtml"));
  await page.keyboard.press("ArrowUp");
  const { width } = await box(page, "j");
  await node(page, "j").click();
  await page.waitForFunction(() => {
    const [last, panel] = ['[data-name="j"]', "aside"].map((selector) => document.querySelector(selector));
    return Number(last?.getBoundingClientRect().right) <= Number(panel?.getBoundingClientRect().left);
  });
  assertNear((await box(page, "j")).width, width);
});

test("zooming out stops before the picture vanishes", async () => {
  const page = await visit(kitchen);
  for (let step = 0; step < 15; step++) await page.keyboard.press("-");
  assert.ok(Number((await page.locator(".graph").boundingBox())?.height) > 90);
});

test("steps through the matches keep the focus, and make one entry in the history", async () => {
  const page = await visit(kitchen);
  await page.getByRole("searchbox").fill("chop");
  await page.getByRole("button", { name: "Next match" }).press("Enter");
  await page.keyboard.press("Enter");
  assert.equal(await chosen(page), "Boil the chops");
  await page.goBack();
  assert.equal(page.url(), kitchen);
});

test("the second half of a double click keeps the choice, wherever it lands", async () => {
  const page = await visit(kitchen);
  await node(page, "wash").click();
  await page.mouse.move(5, 700);
  await page.mouse.down({ clickCount: 2 });
  await page.mouse.up({ clickCount: 2 });
  assert.equal(await chosen(page), "wash");
});

test("a choice dims the borders of clusters", async () => {
  const page = await visit(draw("digraph { subgraph cluster { penwidth=8; a } }", "-Thtml"));
  const { x, y, height } = await page.locator(".cluster").evaluate((group) => group.getBoundingClientRect().toJSON());
  const [before] = await brightness(page, [[x + 2, y + height / 2]]);
  await node(page, "a").click();
  const [after] = await brightness(page, [[x + 2, y + height / 2]]);
  assert.ok(before < 30 && after > 140, `${before} ${after}`);
});

test("a choice dims towards the graph's own background", async () => {
  const dot = 'digraph { bgcolor=navy; URL="#whole"; node [shape=box, style=filled, fillcolor=white]; a; b }';
  const page = await visit(`${draw(dot, "-Thtml")}#node=a`);
  const { x, y } = await box(page, "b");
  const [beside, dimmed] = await pixels(page, [
    [20, 300],
    [x + 5, y + 5],
  ]);
  assert.ok(beside[0] === 0 && beside[2] > 120 && dimmed[0] < 80, `${beside} ${dimmed}`);
});

test("a neighbour in the list is framed unlike the chosen node", async () => {
  const page = await visit(`${kitchen}#node=chop`);
  await page.getByRole("button", { name: "wash" }).hover();
  assert.deepEqual([await marked(page, "chosen"), await marked(page, "pointed")], [["chop"], ["wash"]]);
});

test("a frame made in the overview fits its node", async () => {
  const page = await visit(`${wide}#node=leaf499`);
  assert.deepEqual(await marked(page, "chosen"), ["leaf499"]);
});

test("pointing at a node lights its edges and neighbours", async () => {
  const page = await visit(kitchen);
  await node(page, "wash").hover();
  assert.deepEqual(await marked(page, "before"), ["Café market to wash", "market"]);
  assert.deepEqual(await marked(page, "after"), ["chop", "wash to chop"]);
  await page.mouse.move(5, 300);
  assert.deepEqual([await marked(page, "pointed"), await marked(page, "after")], [[], []]);
});

test("a node that slides under a resting pointer is not pointed at", async () => {
  const page = await visit(kitchen);
  const [x, y] = middle(await box(page, "market"));
  await page.mouse.move(x - 80, y);
  await page.keyboard.press("ArrowRight");
  // The browser looks at what lies under the pointer only when it paints a frame, which this wait asks for.
  await page.waitForFunction(() => document.querySelector('[data-name="market"]:hover'));
  assert.deepEqual([await marked(page, "pointed"), await marked(page, "after")], [[], []]);
});

test("a choice lights its paths, dims the rest, and lists its neighbours", async () => {
  const page = await visit(kitchen);
  const all = ["market", "wash", "chop", "boil", "serve", "bake", "guests"];
  await node(page, "chop").click();
  assert.deepEqual(await lit(page, all), ["market", "wash", "chop", "boil", "serve"]);
  assert.deepEqual(await page.locator("aside :is(h3, li)").allTextContents(), [
    "Comes from 1 (2 in all)",
    "wash",
    "Leads to 1 (2 in all)",
    "Boil the chops",
  ]);
  await page.getByRole("button", { name: "wash" }).click();
  assert.equal(await chosen(page), "wash");
  await page.mouse.click(...(await box(page, "market").then(({ x, y }) => /** @type {const} */ ([x - 20, y]))));
  assert.deepEqual([await lit(page, all), await chosen(page), page.url()], [all, null, kitchen]);
});

test("a choice that lights thousands of parts still dims the others", async () => {
  const chain = Array.from({ length: 1100 }, (_, i) => `n${i}`).join("->");
  const page = await visit(
    `${draw(`digraph { node [shape=box, style=filled, fillcolor=black]; ${chain}; other -> n1 }`, "-Thtml")}#node=n0`,
  );
  assert.deepEqual(await lit(page, ["n0", "n1", "other", "n2"]), ["n0", "n1", "n2"]);
});

test("a choice dims the others with many lit parts in sight too", async () => {
  const edges = Array.from({ length: 600 }, () => "a -> b").join(";");
  const dot = `digraph { node [shape=box, style=filled, fillcolor=black, width=3, height=2]; ${edges}; b -> c; other -> c }`;
  const page = await visit(`${draw(dot, "-Thtml", "-Gsplines=line", "-Gnodesep=0.02")}#node=a`);
  await page.keyboard.press("0");
  assert.deepEqual(await lit(page, ["a", "c", "other"]), ["a", "c"]);
});

test("paths follow the arrows, through invisible nodes but not along invisible edges", async () => {
  const page = await visit(
    `${draw("digraph { via [style=invis]; a -> via -> b; c -> a [dir=back]; a -> d [style=invis] }", "-Thtml")}#node=a`,
  );
  assert.deepEqual(
    await page
      .locator("aside :is(h3, li)")
      .allTextContents()
      .then((texts) => texts.sort()),
    ["Comes from nothing", "Leads to 2", "b", "c"],
  );
  await page.goto(`${draw("digraph { b -> a [dir=both] }", "-Thtml")}#node=a`);
  assert.deepEqual(await page.locator("aside :is(h3, li)").allTextContents(), ["Comes from 1", "b", "Leads to 1", "b"]);
  await page.goto(`${draw("graph { a -- b -- c -- d }", "-Thtml")}#node=b`);
  assert.deepEqual(await page.locator("aside :is(h3, li)").allTextContents(), ["Joined to 2 (3 in all)", "a", "c"]);
});

test("the choice is kept in the address", async () => {
  const page = await visit(kitchen);
  await node(page, "market").click();
  await node(page, "bake").click();
  assert.equal(page.url(), `${kitchen}#node=bake`);
  await page.reload();
  assert.equal(await chosen(page), "bake");
  await page.goBack();
  await page.getByRole("heading", { name: "Café market" }).waitFor();
  assert.equal(await chosen(await visit(`${kitchen}#node=%E0%gone`)), null);
});

test("it works in a frame that has no address", async () => {
  const content = render(KITCHEN, "-Thtml").replaceAll("&", "&amp;").replaceAll('"', "&quot;");
  const page = await visit(
    save(`<iframe sandbox="allow-scripts" width="900" height="600" srcdoc="${content}"></iframe>`),
  );
  const frame = page.frameLocator("iframe");
  await frame.locator('[data-name="wash"]').click();
  assert.equal(await frame.locator("h2").textContent(), "wash");
});

test("links and tooltips work", async () => {
  const page = await visit(kitchen);
  assert.equal(await node(page, "chop").locator("a").getAttribute("xlink:title"), "With a sharp knife");
  await node(page, "chop").click();
  assert.ok(await page.locator("aside").getByText("With a sharp knife").isVisible());
  await page.locator("aside").getByRole("link").click();
  await page.waitForURL(`${kitchen}#knives`);
  await page.goto(`${kitchen}#node=chop`);
  await page.locator("aside").waitFor();
  await node(page, "chop").click();
  await page.waitForURL(`${kitchen}#knives`);
  await page.locator("text", { hasText: "eat" }).click();
  await page.waitForURL(`${kitchen}#table`);
});

test("it follows the reader's setting, unless a theme is given", async () => {
  /** @type {[string, "light" | "dark", boolean][]} */
  const cases = [
    [kitchen, "light", false],
    [kitchen, "dark", true],
    [draw(KITCHEN, "-Thtml", "--theme", "light"), "dark", false],
    [draw(KITCHEN, "-Thtml", "--theme", "dark"), "light", true],
  ];
  for (const [address, colorScheme, isDark] of cases) {
    const page = await visit(address, { colorScheme });
    const { x, y } = await box(page, "market");
    const [bar, beside, background, fill] = await brightness(page, [
      [600, 2],
      [5, 300],
      [x - 10, y],
      [x + 5, y + 5],
    ]);
    assert.deepEqual([bar < 60, beside < 60, beside === background, fill > 200], [isDark, isDark, true, isDark]);
  }
});

test("the keyboard alone gets everywhere", async () => {
  const page = await visit(kitchen);
  const press = async (/** @type {string[]} */ ...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await press("n");
  assert.equal(await chosen(page), "Café market");
  await press("n", "p");
  assert.equal(await chosen(page), "Café market");
  await press("/", "w", "a", "Enter", "Escape");
  assert.equal(await chosen(page), "wash");
  for (let tabs = 0; (await page.locator(":focus").textContent()) !== "chop"; tabs++) {
    assert.ok(tabs < 8, "Tab does not reach the neighbours");
    await press("Tab");
  }
  await press("Enter");
  assert.deepEqual([await chosen(page), await page.locator("h2:focus").count()], ["chop", 1]);
  await press("Escape");
  assert.deepEqual([await chosen(page), await page.locator("main:focus").count()], [null, 1]);
  await press("Escape");
  assert.equal(await page.getByRole("searchbox").inputValue(), "");
});

test("hostile text stays text", async () => {
  const hostile = `"'></title></svg></script><img src=x onerror=window.taken=1><script>window.taken=1</script>{{script}}%+#`;
  const quoted = `"${hostile.replace('"', '\\"')}"`;
  const all = ["label", "xlabel", "tooltip", "target", "id", "class", "fontname", "color", "comment"].map(
    (name) => `${name}=${quoted}`,
  );
  const graph = `digraph ${quoted} { graph [${all}]; ${quoted} [${all}, xlabel="", URL=" Java\tScript:window.taken=1"]
    ${quoted} -> __proto__ -> constructor [${all}]; __proto__ [id=location]; constructor [id=document] }`;
  const page = await visit(draw(graph, "-Thtml", "--untrusted"));
  await page.keyboard.press("n");
  await page.reload();
  assert.deepEqual([await page.title(), await chosen(page)], [hostile, hostile]);
  await page.locator("g[data-node='0']").click();
  await page.getByRole("button", { name: "__proto__" }).click();
  assert.deepEqual(await page.locator("aside li").allTextContents(), [`${hostile.slice(0, 99)}…`, "constructor"]);
  assert.deepEqual([await page.locator("img, a[*|href]").count(), await page.locator("script").count()], [0, 1]);
  assert.equal(await page.evaluate(() => "taken" in window), false);
});

for (const colorScheme of /** @type {const} */ (["light", "dark"])) {
  test(`axe finds nothing in the ${colorScheme} page`, async () => {
    for (const width of [1280, 360]) {
      const page = await visit(kitchen, { colorScheme, viewport: { width, height: 720 } });
      await assertNoFindings(page);
      await page.getByRole("searchbox").fill("chop");
      await page.keyboard.press("Enter");
      await assertNoFindings(page);
      await page.getByLabel("Help").click();
      await assertNoFindings(page);
    }
  });
}

test("a node that draws nothing can be chosen, and the view still moves", async () => {
  const page = await visit(draw('digraph { start [shape=none label=""]; a -> b }', "-Thtml"));
  await page.keyboard.press("n");
  await page.keyboard.press("f");
  const before = await box(page, "a");
  await page.keyboard.press("+");
  assertNear((await box(page, "a")).width, 1.5 * before.width);
});
