// The look of an endpoint: its tabs, its links, its path, the notice of an older version, and paper.
import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import { launch, project, REPOSITORY, violations } from "./support.js";

const ERRORS = [400, 403, 404, 409, 410, 422];
const examples = (...names) => Object.fromEntries(names.map((name) => [name, { summary: name, value: { name } }]));
const site = project({
  "docs-config.toml": `schemas = "cup.json"\n[responses.503]\nexample = { code = "${"asleep ".repeat(40)}" }`,
  "cup.json": {
    title: "Cup",
    properties: { lid: { properties: { colour: {}, secret: { writeOnly: true } } } },
    links: [
      {
        title: "Get",
        rel: "self",
        href: "/cupboards/{cupboard_id_or_name}/shelves/{shelf_id_or_name}/cups/{cup_id_or_name}",
        responses: {
          103: { description: "Hints." },
          ...Object.fromEntries(ERRORS.map((status) => [status, { examples: examples("early", "late") }])),
        },
      },
    ],
  },
});
let browser;

before(async () => {
  site.docs("build", "--config", `${REPOSITORY}/docs-config.toml`, "--out", "example");
  site.docs("build", "--out", "cups");
  browser = await launch();
});
after(() => browser.close());

async function open(t, address, width = 1440, options = {}) {
  const page = await browser.newPage({ viewport: { width, height: 700 }, ...options });
  t.after(() => page.close());
  await page.goto(`file://${site.folder}/${address}`);
  return page;
}

function overlap(a, b) {
  return a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
}

test("many tabs stay in their card and off its title, and Try it stays at the end of a long path", async (t) => {
  const page = await open(t, "cups/cup.html");
  const card = page.locator("#cup-get [data-tabs=status]");
  for (const width of [390, 1100, 1200, 1440]) {
    await page.setViewportSize({ width, height: 700 });
    const edge = await card.boundingBox();
    const title = await card.locator(".card-title").boundingBox();
    const words = { ...title, height: title.height - 12 };
    const tabs = await card.getByRole("tab").all();
    assert.equal(tabs.length, ERRORS.length + 3);
    for (const tab of tabs) {
      const box = await tab.boundingBox();
      assert.ok(!overlap(box, words) && box.x + box.width <= edge.x + edge.width, `${width}`);
    }

    const line = await page.locator("#cup-get .address").boundingBox();
    const button = await page.locator("#cup-get .try-it").boundingBox();
    assert.ok(Math.abs(button.x + button.width - line.x - line.width) < 1 && button.y < line.y + 8, `${width}`);
  }
  assert.deepEqual(await violations(page), []);
});

test("the usual success is shown first, the arrows reach every example, and a long common one is fetched", async (t) => {
  const page = await open(t, "cups/cup.html");
  const card = page.locator("#cup-get [data-tabs=status]");
  assert.equal(await card.getByRole("tab", { selected: true }).innerText(), "200");

  await card.getByRole("tab", { name: "503" }).click();
  await card.getByText("asleep").waitFor();
  await page.keyboard.press("ArrowLeft");
  assert.equal(await page.locator(":focus").innerText(), "422 · late");
  assert.match(await card.locator("pre:visible").innerText(), /late/);
});

test("a preview in a response has no write-only name", async (t) => {
  const page = await open(t, "cups/cup.html");
  assert.equal((await page.locator("[id='cup.lid'] .preview").innerText()).trim(), "colour secret");
  await page.locator("[id='cup-get--200'] summary").click();
  assert.equal((await page.locator("[id='cup-get--200'] .preview").innerText()).trim(), "colour");
});

test("a heading's button shows only on hover, on focus, and after a tap", async (t) => {
  const opacity = (page) => page.locator("#cup-get .copy-link").evaluate((button) => getComputedStyle(button).opacity);
  const page = await open(t, "cups/cup.html");
  assert.equal(await opacity(page), "0");
  await page.locator("#cup-get h2 a").focus();
  assert.equal(await opacity(page), "1");
  await page.locator("#cup-get h2 a").blur();
  await page.locator("#cup-get h2").hover();
  assert.equal(await opacity(page), "1");

  const phone = await open(t, "cups/cup.html", 390, { hasTouch: true, isMobile: true });
  assert.equal(await opacity(phone), "0");
  await phone.locator("#cup-get h2 a").tap();
  assert.equal(await opacity(phone), "1");
});

test("every response has its folds on the line of its status, and its text under them", async (t) => {
  const page = await open(t, "example/ride.html");
  for (const width of [390, 1100, 1440]) {
    await page.setViewportSize({ width, height: 700 });
    const responses = await page.locator("#ride-start-a-ride .response").all();
    assert.equal(responses.length, 4);
    for (const response of responses) {
      const line = await response.locator("> .head").boundingBox();
      for (const fold of await response.locator("> .fold").all()) {
        const box = await fold.boundingBox();
        assert.ok(box.y < line.y + 8 && box.x >= line.x + line.width, `${width}`);
      }
      for (const text of await response.locator("> .text").all()) {
        assert.equal((await text.boundingBox()).width, (await response.boundingBox()).width);
      }
    }
  }
});

test("one click copies a field's link, says so, and does not scroll", async (t) => {
  const page = await open(t, "example/ride.html");
  await page.evaluate(() => (navigator.clipboard.writeText = async (text) => void (window.copied = text)));
  const field = page.locator("[id='ride.status']");
  await field.locator(".name").scrollIntoViewIfNeeded();
  const scrolled = await page.evaluate(() => scrollY);
  await field.locator(".name").click();
  await field.getByText("Copied").waitFor();
  assert.match(await page.evaluate(() => window.copied), /ride\.html#ride\.status$/);
  assert.equal(await page.evaluate(() => scrollY), scrolled);
});

test("a link into an older version shows the notice, and the heading under it", async (t) => {
  for (const width of [390, 1440]) {
    const page = await open(t, "example/2024-06-01/station.html#station-list-stations", width);
    const notice = await page.locator(".older-version").boundingBox();
    const heading = await page.locator("#station-list-stations h2").boundingBox();
    assert.ok((await page.evaluate(() => scrollY)) > 0);
    assert.ok(notice.y >= 56 && notice.y + notice.height <= heading.y, `${width}`);
  }
});

test("paper has no link that stands for attributes", async (t) => {
  const page = await open(t, "example/ride.html");
  await page.emulateMedia({ media: "print" });
  const text = await page.locator("main").innerText();
  assert.match(text, /Returns Ride/);
  assert.doesNotMatch(text, /See the attributes|See this response/);
});
