// A site that is large enough for a split search index, for console data by page, and for rows that are not laid out.
import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import { launch, project } from "./support.js";

const text = (description) => ({ type: "string", description });
const range = (length) => Array.from({ length }, (_, number) => number);

function filler(number) {
  const fields = range(40).map((field) => [`f${field}x${number}`, text(`${number} ${field} ${"Words. ".repeat(90)}`)]);
  return {
    title: `Thing${number}`,
    properties: Object.fromEntries(fields),
    links: [{ title: "Read", method: "GET", href: `/things${number}` }],
  };
}

// This schema is too large for the console's data of one page.
const huge = { enum: range(40).map((number) => `${number} ${"value ".repeat(200)}`) };
const check = {
  title: "Check",
  method: "POST",
  href: "/checks",
  schema: {
    type: "object",
    properties: {
      count: { type: "integer" },
      other: { not: huge },
      either: { oneOf: [{ type: "string" }, huge] },
      unless: { if: huge, then: { type: "integer" } },
    },
  },
};
const steps = range(20).map((number) => ({
  title: `Step ${number}`,
  method: "POST",
  href: `/steps${number}`,
  description: "A paragraph.\n\n".repeat(1 + ((number * 7) % 30)),
  schema: { properties: { outer: { properties: { inner: text("Deep.") } } } },
}));
const site = project({
  "api.json": {
    definitions: {
      ...Object.fromEntries(range(45).map((number) => [`thing${number}`, filler(number)])),
      zoo: {
        title: "Zoo",
        description: "Has an aardvark.",
        properties: { aardvark_zebra: text("Both."), écurie: text("A stable."), policies: text("Rules.") },
        links: [{ title: "Visit", method: "GET", href: "/zoo", description: "See the aardvark." }],
      },
      checker: { title: "Checker", links: [check] },
      long: { title: "Long", links: steps },
    },
  },
});
let browser;

before(async () => {
  site.docs("build", "api.json");
  browser = await launch();
});
after(() => browser.close());

async function open(address) {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  await page.goto(`file://${site.folder}/dist/${address}`);
  return page;
}

test("a query loads the parts with its fields, and lists each field once", async () => {
  const page = await open("index.html");
  await page.keyboard.press("/");
  const queries = { "zebra aardvark": "aardvark_zebra", zebr: "aardvark_zebra", ecurie: "écurie", policy: "policies" };
  for (const [query, name] of Object.entries(queries)) {
    await page.getByRole("combobox").fill(query);
    const result = page.locator(`[role=option][href="zoo.html#zoo.${name}"]`);
    await result.first().waitFor();
    assert.equal(await result.count(), 1);
  }
  const [loaded, all] = await page.evaluate(() => [
    document.querySelectorAll("script[src^='search-index/']").length,
    window.hyperdocsIndexParts.length,
  ]);
  assert.ok(loaded < all, `${loaded} of ${all}`);
});

test("a part that arrives late leaves the selection where it is", async () => {
  const page = await open("index.html");
  const { promise: mayArrive, resolve: letArrive } = withResolvers();
  await page.route("**/search-index/*", (route) => mayArrive.then(() => route.continue()));
  await page.keyboard.press("/");
  await page.keyboard.insertText("aardvark");
  await page.getByRole("option").nth(1).waitFor();
  await page.keyboard.press("ArrowDown");
  const selected = page.getByRole("option", { selected: true });
  const state = async () => [await selected.getAttribute("href"), await selected.getAttribute("id")];
  const before = await state();

  letArrive();
  await page.getByRole("option").filter({ hasText: "aardvark_zebra" }).waitFor();
  assert.deepEqual(await state(), before);
});

function withResolvers() {
  let resolve;
  const promise = new Promise((settle) => (resolve = settle));
  return { promise, resolve };
}

test("the console says nothing about a schema that its page lacks", async () => {
  const page = await open("checker.html");
  await page.getByRole("button", { name: "Try it" }).click();
  await page.locator(".console textarea").fill('{"count": "x", "other": "a", "either": "b", "unless": "c"}');
  const problems = await page.locator(".advice li").allTextContents();
  assert.equal(problems.length, 1, problems.join(" "));
  assert.match(problems[0], /count/);
});

test("a link lands on its row or its folded field, however far down that is", async () => {
  for (const [anchor, top] of [
    ["long-step-12", 48],
    ["long-step-17.outer.inner", 68],
  ]) {
    const page = await open(`long.html#${anchor}`);
    await page.waitForTimeout(300);
    const box = await page.locator(":target").boundingBox();
    assert.ok(Math.abs(box.y - top) <= 2, `${anchor} is at ${box.y}`);
  }
});

test("rows far off screen are laid out only for printing", async () => {
  const page = await open("long.html");
  const isLaidOut = () =>
    page.locator("#long-step-19 h2").evaluate((heading) => heading.checkVisibility({ contentVisibilityAuto: true }));
  assert.equal(await isLaidOut(), false);
  await page.emulateMedia({ media: "print" });
  assert.equal(await isLaidOut(), true);
});
