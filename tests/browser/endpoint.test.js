// One endpoint, as readers use it: its responses, its tabs and its samples.
import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { after, before, test } from "node:test";
import { launch, project, REPOSITORY } from "./support.js";

const named = (...titles) =>
  Object.fromEntries(titles.map((title) => [title, { summary: title, value: { size: title } }]));
const site = project({
  "cup.json": {
    title: "Cup",
    required: ["secret"],
    properties: { secret: { type: "string", writeOnly: true }, volume: { type: "integer" } },
    links: [
      { title: "Get", rel: "self", href: "/cups/1" },
      {
        title: "Order",
        method: "POST",
        href: "/cups",
        schema: { examples: named("small", "large") },
        responses: { 200: { examples: named("large", "small") } },
      },
    ],
  },
});
let browser;

before(async () => {
  site.docs("build", "--config", `${REPOSITORY}/docs-config.toml`, "--out", "example");
  site.docs("build", "cup.json", "--out", "cups");
  browser = await launch();
});
after(() => browser.close());

async function open(t, address, width = 1440, height = 900) {
  const page = await browser.newPage({ viewport: { width, height } });
  t.after(() => page.close());
  await page.goto(address.startsWith("http") ? address : `file://${site.folder}/${address}`);
  return page;
}

async function served(t) {
  const server = createServer(async (request, response) => {
    const type = { css: "text/css", js: "text/javascript" }[request.url.split(".").pop()] ?? "text/html";
    response.setHeader("Content-Type", type).end(await readFile(`${site.folder}${request.url}`).catch(() => ""));
  });
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  t.after(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}/`;
}

test("another page's fields and a common response unfold in place, from a file and from a host", async (t) => {
  for (const root of ["", await served(t)]) {
    const endpoint = (await open(t, `${root}example/ride.html`)).locator("#ride-retrieve-the-rider");
    await endpoint.getByRole("button", { name: "Expand all" }).click();
    const email = endpoint.locator(".response a.name", { hasText: /^email$/ });
    assert.match(await email.getAttribute("href"), /example\/rider\.html#rider\.email$/);
    await endpoint.locator(".response").getByText("Seconds until the next request is allowed.").waitFor();
    assert.equal(await endpoint.locator("[id$='--200'] [id], .response .required").count(), 0);
  }
});

test("a write-only field is not among a response's", async (t) => {
  const fold = (await open(t, "cups/cup.html")).locator("#cup-get .fold");
  await fold.locator("summary").click();
  await fold.getByText("volume").waitFor();
  assert.doesNotMatch(await fold.innerText(), /secret/);
});

test("a choice switches the fields, the request and the response, and the address remembers it", async (t) => {
  const page = await open(t, "example/payment-method.html");
  const shown = async (part) => page.locator(`#payment-method-set-the-payment-method ${part}`).innerText();
  const parts = [".whole-body >> nth=0", ".variants", "[data-tabs=status]"];
  for (const part of parts) assert.doesNotMatch(await shown(part), /iban/);
  await page.locator(".endpoint .prose").getByRole("tab", { name: "Direct debit" }).click();
  for (const part of parts) assert.match(await shown(part), /iban/);
  await page.reload();
  for (const part of parts) assert.match(await shown(part), /iban/);
});

test("a named request brings the response of its name", async (t) => {
  const page = await open(t, "cups/cup.html");
  const response = page.locator("#cup-order [data-tabs=status] pre:visible");
  assert.match(await response.innerText(), /small/);
  await page.getByRole("tab", { name: "large", exact: true }).click();
  await page.reload();
  assert.match(await response.innerText(), /large/);
  assert.match(await page.locator("#cup-order .variants pre:visible").innerText(), /large/);
});

test("an endpoint fits a window, its request is on the first screen, and the examples never exceed it", async (t) => {
  const bottom = async (locator) => locator.evaluate((found) => found.getBoundingClientRect().bottom);
  const address = "example/ride.html#ride-start-a-ride";
  assert.ok((await (await open(t, address)).locator("#ride-start-a-ride .prose").boundingBox()).height <= 900);
  assert.ok((await bottom((await open(t, address, 1440, 560)).locator("#ride-start-a-ride .aside"))) <= 560);
  for (const width of [390, 1100]) {
    const page = await open(t, address, width, 800);
    assert.ok((await bottom(page.locator("#ride-start-a-ride .card.code:visible"))) <= 800, `${width}`);
  }
});

test("a backslash never has a line to itself", async (t) => {
  const page = await open(t, "example/ride.html");
  const alone = await page
    .locator("#ride-start-a-ride pre:visible")
    .first()
    .evaluate((pre) => {
      const widths = Array.from({ length: 120 }, (_, at) => 260 + at * 2);
      return widths.filter((width) => {
        pre.style.width = `${width}px`;
        const lastLine = (node) => [...node.getClientRects()].at(-1).top;
        return [...pre.querySelectorAll(".end")].some((end) => lastLine(end) > lastLine(end.previousElementSibling));
      });
    });
  assert.ok((await page.locator("#ride-start-a-ride pre:visible .end").count()) > 2);
  assert.deepEqual(alone, []);
});

test("an endpoint and a page are copied as Markdown", async (t) => {
  const page = await open(t, "example/ride.html");
  await page.evaluate(() => (navigator.clipboard.writeText = async (text) => void (window.copied = text)));
  const copied = (button) =>
    page
      .locator(button)
      .click()
      .then(() => page.evaluate(() => window.copied));
  const endpoint = await copied("#ride-start-a-ride .copy-markdown");
  assert.match(endpoint, /^## Start a ride\n\nPOST +`\/rides`\n/);
  assert.match(endpoint, /^- `bike_number` \(integer\) \(Required\)\n\n {2}The number on the bike's frame\.$/m);
  assert.match(endpoint, /^```sh\ncurl -X POST .* \\\n {2}-H /m);
  assert.doesNotMatch(endpoint, /fetch\(|Retrieve a ride|Expand all/);
  const whole = await copied(".page-tools .copy-markdown");
  assert.ok(whole.startsWith("# Ride\n") && whole.includes(endpoint) && whole.includes("## Retrieve a ride"));
});

test("a linked field shows the way to it, and a heading's link can be copied", async (t) => {
  const page = await open(t, "example/ride.html#ride.origin.position.latitude");
  assert.equal(
    (await page.locator(":target > .trail").innerText()).trim(),
    "Ride › The Ride object › origin › position ›",
  );
  await page.evaluate(() => (navigator.clipboard.writeText = async (text) => void (window.copied = text)));
  await page
    .getByRole("heading", { name: "Start a ride", exact: true })
    .getByRole("button", { name: "Copy link" })
    .click();
  assert.match(await page.evaluate(() => window.copied), /ride\.html#ride-start-a-ride$/);
});
