// A site whose endpoints have pages of their own: old links, unfolding and accessibility.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, before, test } from "node:test";
import { launch, project, REPOSITORY, violations } from "./support.js";

const properties = Object.fromEntries([..."abcdefgh"].map((name) => [name, { type: "integer" }]));
const operation = (summary) => ({
  get: { tags: ["pets"], summary, responses: { 200: { $ref: "#/components/responses/Pet" } } },
});
const files = {
  "docs-config.toml": 'schemas = "openapi.json"\nendpoint_pages = true\n',
  "openapi.json": {
    openapi: "3.1.0",
    info: { title: "Shop", version: "1" },
    paths: { "/pets": operation("List"), "/pets/count": operation("Zählen") },
    components: {
      responses: { Pet: { description: "A pet.", content: { "application/json": { schema: { properties } } } } },
    },
  },
};
const released = (name) => readFileSync(`${REPOSITORY}/tests/cli/pages/released_templates/${name}.hbs`, "utf8");
const sites = {
  "built-in": project(files),
  released: project({
    ...files,
    "docs-theme/section.hbs": released("section"),
    "docs-theme/endpoint.hbs": released("endpoint"),
  }),
};
let browser;

before(async () => {
  for (const site of Object.values(sites)) site.docs("build");
  browser = await launch();
});
after(() => browser.close());

const address = (path, site = sites["built-in"]) => new URL(`file://${site.folder}/dist/${path}`).href;

async function open(t, url, options = {}) {
  const page = await browser.newPage(options);
  t.after(() => page.close());
  await page.goto(url);
  return page;
}

for (const [name, site] of Object.entries(sites)) {
  test(`an old link arrives, and the back button leaves, with ${name} templates`, async (t) => {
    const page = await open(t, address("index.html", site));
    for (const [anchor, file] of [
      ["pets-list", "pets-list.html"],
      ["pets-list--200.c", "pets-list.html"],
      ["pets-zählen", "pets-zählen.html"],
    ]) {
      await page.goto(address(`pets.html#${anchor}`, site), { waitUntil: "commit" });
      await page.waitForURL(address(`${file}#${anchor}`, site));
      assert.equal(await page.locator(":target").getAttribute("id"), anchor);
      await page.goBack();
      assert.equal(page.url(), address("index.html", site));
    }
  });
}

test("without scripts, an old link leads to the endpoint's line", async (t) => {
  const page = await open(t, address("pets.html#pets-list"), { javaScriptEnabled: false });
  assert.equal(await page.locator("li:target a").getAttribute("href"), "pets-list.html#pets-list");
});

test("the fields of a response on another page unfold in place", async (t) => {
  const page = await open(t, address("pets-zählen.html"));
  await page.click("[data-unfolds] summary");
  await page.waitForSelector(".response .name");
  assert.deepEqual(await page.locator(".response .name").allTextContents(), Object.keys(properties));
});

test("both kinds of page are accessible", async (t) => {
  for (const file of ["pets.html", "pets-list.html"]) {
    assert.deepEqual(await violations(await open(t, address(file))), []);
  }
});
