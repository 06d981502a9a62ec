// The default theme, as readers use it.
import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { after, before, test } from "node:test";
import { launch, project, REPOSITORY, violations } from "./support.js";

const resources = Array.from({ length: 45 }, (_, at) => [
  `r${at}`,
  { title: `Part ${at}`, links: [{ href: `/parts/${at}` }] },
]);
const site = project({
  "large.json": {
    definitions: {
      ...Object.fromEntries(resources),
      z: { title: "予約", description: "会議室の利用を申し込みます。", links: [{ href: "/z" }] },
    },
  },
  "plain.toml": `theme = "plain"\nschemas = ${JSON.stringify(`${REPOSITORY}/example-schemas/*.{json,yaml}`)}`,
});
let browser;

before(async () => {
  site.docs("build", "--config", `${REPOSITORY}/docs-config.toml`, "--out", "example");
  site.docs("build", "large.json", "--out", "large");
  site.docs("build", "--config", "plain.toml", "--out", "plain");
  browser = await launch();
});
after(() => browser.close());

async function open(t, address, options = {}) {
  const context = await browser.newContext({ viewport: { width: 1440, height: 900 }, ...options });
  const page = await context.newPage();
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  t.after(async () => {
    await context.close();
    assert.deepEqual(faults, []);
  });
  await page.goto(address.startsWith("http") ? address : `file://${site.folder}/${address}`);
  return page;
}

for (const colorScheme of ["light", "dark"]) {
  test(`axe finds nothing in ${colorScheme}, with everything unfolded`, async (t) => {
    for (const file of [
      "example/index.html",
      "example/ride.html",
      "example/station.html",
      "example/payment-method.html",
      "example/guides/first-ride.html",
      "example/404.html",
      "example/changelog.html",
      "example/2024-06-01/station.html",
      "plain/ride.html",
    ]) {
      const page = await open(t, file, { colorScheme });
      await page.evaluate(() => document.querySelectorAll("details").forEach((fold) => (fold.open = true)));
      assert.deepEqual(await violations(page), [], file);
    }
  });
}

test("search loads on first use, is driven by the keyboard, and opens a field's parents", async (t) => {
  const page = await open(t, "example/guides/first-ride.html");
  assert.equal(await page.evaluate(() => window.hyperdocsIndex), undefined);
  await page.keyboard.press("Control+k");
  await page.keyboard.type("latit");
  await page.getByRole("option").nth(2).waitFor();
  assert.deepEqual(await violations(page), []);
  const wanted = (await page.getByRole("option").allInnerTexts()).findIndex((text) =>
    text.includes("origin.position.latitude"),
  );
  for (let step = 0; step < wanted; step++) await page.keyboard.press("ArrowDown");
  await page.keyboard.press("Enter");
  await page.waitForURL(/ride\.html#ride\.origin\.position\.latitude$/);
  await page.locator(":target").waitFor();
  await page.waitForFunction(() => document.querySelector(":target").getBoundingClientRect().top < innerHeight);
});

test("search finds paths, parts of names, descriptions, guides and Japanese", async (t) => {
  for (const [file, words, anchor] of [
    ["example/index.html", "/bikes/:number", "bike-retrieve-a-bike"],
    ["example/index.html", "available", "station.bikes_available"],
    ["example/index.html", "mechanic", "bike-report-damage"],
    ["example/index.html", "unlock it", "unlock-it"],
    ["example/index.html", "rider", "rider"],
    ["large/index.html", "会議室", "予約"],
  ]) {
    const page = await open(t, file);
    await page.keyboard.press("/");
    await page.keyboard.type(words);
    assert.equal((await page.getByRole("option").first().getAttribute("href")).split("#")[1], anchor);
  }
});

test("the language is chosen once for every card and page", async (t) => {
  const page = await open(t, "example/ride.html");
  await page.getByRole("tab", { name: "JavaScript" }).first().click();
  await page.keyboard.press("ArrowRight");
  await page.getByRole("link", { name: "Bike", exact: true }).click();
  await page.waitForURL(/bike\.html/);
  const shown = await page.locator("[data-tabs=language] pre:visible").allInnerTexts();
  assert.deepEqual(
    shown.map((code) => code.split("\n")[0]),
    ["import requests", "import requests"],
  );
});

test("eight languages fit the card at every width, and the arrows follow the script", async (t) => {
  for (const [language, forth] of [
    ["en", "ArrowRight"],
    ["ar", "ArrowLeft"],
  ]) {
    site.write("eight.toml", `samples = "all"\nlanguage = "${language}"\nschemas = "eight.json"`);
    site.write("eight.json", { title: "Lamp", links: [{ href: "/lamps" }] });
    site.docs("build", "--config", "eight.toml", "--out", `eight-${language}`);
    const page = await open(t, `eight-${language}/lamp.html`);
    const card = page.locator("[data-tabs=language]");
    for (const width of [320, 420, 768, 1024, 1200, 1440]) {
      await page.setViewportSize({ width, height: 900 });
      const edge = await card.getByRole("tablist").boundingBox();
      const boxes = await Promise.all((await card.getByRole("tab").all()).map((tab) => tab.boundingBox()));
      const inside = boxes.filter((box) => box.x >= edge.x - 1 && box.x + box.width <= edge.x + edge.width + 1);
      assert.equal(inside.length, 8, `${language} at ${width}`);
    }
    await card.getByRole("tab", { name: "Ruby" }).click();
    await page.keyboard.press(forth);
    assert.equal(await card.getByRole("tab", { selected: true }).innerText(), "Go");
  }
});

test("under a strict policy, on any path, copy gives the sample as the model has it", async (t) => {
  const types = { html: "text/html", css: "text/css", js: "text/javascript", svg: "image/svg+xml" };
  const server = createServer(async (request, response) => {
    response.writeHead(200, {
      "Content-Type": types[request.url.split(".").at(-1)],
      "Content-Security-Policy": "default-src 'self'",
    });
    response.end(await readFile(site.folder + request.url));
  });
  await new Promise((ready) => server.listen(0, "127.0.0.1", ready));
  t.after(() => server.close());
  const page = await open(t, `http://127.0.0.1:${server.address().port}/example/ride.html`, {
    permissions: ["clipboard-read", "clipboard-write"],
  });
  await page.locator("#ride-start-a-ride .code").getByRole("button", { name: "Copy" }).click();
  await page.locator(".copy.done").waitFor();
  const model = JSON.parse(site.docs("model", "--config", `${REPOSITORY}/docs-config.toml`));
  assert.equal(
    await page.evaluate(() => navigator.clipboard.readText()),
    model.sections.find(({ id }) => id === "ride").endpoints[0].curl,
  );
});

test("expand all, and the navigation follows the scroll", async (t) => {
  const page = await open(t, "example/ride.html");
  await page.getByRole("button", { name: "Expand all" }).first().click();
  assert.ok(await page.locator("[id='ride.origin.position.latitude']").isVisible());
  await page.evaluate(() => document.getElementById("ride-retrieve-a-ride").scrollIntoView());
  await page.locator("nav [aria-current=location]", { hasText: "Retrieve a ride" }).waitFor();
});

test("a large API's navigation is completed by the script", async (t) => {
  const count = async (options) => (await open(t, "large/part-3.html", options)).locator("#_nav > ul > li").count();
  assert.deepEqual([await count({}), await count({ javaScriptEnabled: false })], [47, 30]);
});

test("the theme switch overrides the system, and is remembered", async (t) => {
  const page = await open(t, "example/index.html", { colorScheme: "dark" });
  const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  assert.notEqual(await background(), "rgb(255, 255, 255)");
  await page.getByRole("button", { name: "Switch between light and dark" }).click();
  await page.reload();
  assert.equal(await background(), "rgb(255, 255, 255)");
});

test("on a phone the menu opens, and nothing scrolls sideways", async (t) => {
  const page = await open(t, "example/ride.html", { viewport: { width: 360, height: 740 } });
  await page.evaluate(() => document.querySelectorAll("details").forEach((fold) => (fold.open = true)));
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
  assert.ok(await page.locator("#_nav").isHidden());
  await page.getByRole("button", { name: "Menu" }).click();
  await page.locator("#_nav").getByRole("link", { name: "Start a ride" }).click();
  assert.ok(await page.locator("#_nav").isHidden());
  assert.deepEqual(await violations(page), []);
});

test("without scripts, and on paper, everything can be read", async (t) => {
  const page = await open(t, "example/ride.html", { javaScriptEnabled: false });
  const text = await page.locator("main").innerText();
  for (const wanted of ["curl -X POST", "import requests", "bike_unavailable"])
    assert.ok(text.includes(wanted), wanted);
  const folded = page.locator("[id='ride.fare.currency']");
  assert.equal(await folded.evaluate((field) => field.checkVisibility()), false);
  await page.emulateMedia({ media: "print" });
  assert.equal(await folded.evaluate((field) => field.checkVisibility()), true);
});

test("a right-to-left guide is mirrored but for its code, and axe finds nothing in it", async (t) => {
  const alerts = ["NOTE", "TIP", "IMPORTANT", "WARNING", "CAUTION"].map(
    (kind) => `> [!${kind}]\n> نص [رابط](#دليل)\n\n`,
  );
  site.write(
    "g.md",
    `# دليل\n\nنص[^1]\n\n${alerts.join("")}- [x] تم\n\n\`\`\`go\nreturn 1 // why\n\`\`\`\n\n[^1]: حاشية\n`,
  );
  site.write("ar.toml", 'language = "ar"\nguides = "g.md"\nschemas = "large.json"');
  site.docs("build", "--config", "ar.toml", "--out", "ar");
  for (const colorScheme of ["light", "dark"]) {
    const page = await open(t, "ar/guides/g.html", { colorScheme });
    assert.deepEqual(await violations(page), []);
    assert.ok((await page.locator(".nav").boundingBox()).x > 720);
    assert.equal(await page.locator("pre").evaluate((code) => getComputedStyle(code).direction), "ltr");
  }
});

test("a long navigation can be filtered", async (t) => {
  const page = await open(t, "large/index.html");
  await page.getByRole("searchbox", { name: "Filter" }).fill("part 44");
  assert.deepEqual(await page.locator("#_nav a:visible").allInnerTexts(), ["Part 44"]);
});

test("the switcher keeps the endpoint, and without scripts the page", async (t) => {
  const page = await open(t, "example/station.html#station-find-stations", { viewport: { width: 360, height: 740 } });
  await page.locator(".versions summary").click();
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
  await page.locator(".versions").getByRole("link", { name: "2024-06-01" }).click();
  await page.waitForURL(/2024-06-01\/station\.html#station-list-stations$/);
  await page.keyboard.press("/");
  await page.keyboard.type("capacity");
  assert.match(
    await page
      .getByRole("option")
      .first()
      .evaluate((link) => link.href),
    /2024-06-01\/station\.html/,
  );
  const plain = await open(t, "example/2024-06-01/station.html", { javaScriptEnabled: false });
  await plain.locator(".versions summary").click();
  await plain.locator(".versions").getByRole("link", { name: "2025-03-01" }).click();
  await plain.waitForURL(/example\/station\.html$/);
});

test("a redirect keeps the query and the anchor of a retitled resource, and works without scripts", async (t) => {
  site.write("moved.toml", 'schemas = "moved.json"\nredirects = { "old/light.html" = "lamp.html" }');
  site.write("moved.json", { title: "Lamp", links: [{ title: "Dim", href: "/lamps" }] });
  site.docs("build", "--config", "moved.toml", "--out", "moved");
  for (const [javaScriptEnabled, wanted] of [
    [true, /moved\/lamp\.html\?a=1#lamp-dim$/],
    [false, /moved\/lamp\.html/],
  ]) {
    const page = await (await browser.newContext({ javaScriptEnabled })).newPage();
    t.after(() => page.context().close());
    await page.goto(`file://${site.folder}/moved/old/light.html?a=1#light-dim`, { waitUntil: "commit" });
    await page.waitForURL(wanted);
  }
});
