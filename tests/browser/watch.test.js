// Live reload and the error overlay.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import { test } from "node:test";
import { DOCS, launch, project } from "./support.js";

const properties = Object.fromEntries(Array.from({ length: 40 }, (_, at) => [`field_${at}`, { type: "integer" }]));
const schema = (description) => ({ title: "Thing", description, properties, links: [{ href: "/things" }] });

test("every tab follows saves, mistakes and a restart, and keeps its place", async (t) => {
  const site = project({
    "schemas/a.json": schema("First words"),
    "docs-config.toml": 'templates = "index.hbs"',
    "index.hbs": "Own page of {{title}}",
  });
  const start = async (port) => {
    const watch = spawn(DOCS, ["watch", "--port", port], { cwd: site.folder });
    t.after(() => watch.kill());
    const [line] = await once(watch.stderr, "data");
    return { watch, url: new URL(/http:\S+/.exec(line)[0]) };
  };
  const { watch, url } = await start("0");
  const browser = await launch();
  t.after(() => browser.close());
  const context = await browser.newContext();
  const tabs = await Promise.all(Array.from({ length: 8 }, () => context.newPage()));
  for (const tab of tabs) await tab.goto(`${url}thing.html`);
  const own = await context.newPage();
  await own.goto(url.href);
  const everyTabShows = (text) => Promise.all(tabs.map((tab) => tab.getByText(text).waitFor()));

  await tabs[0].evaluate(() => scrollTo(0, 1200));
  site.write("schemas/a.json", schema("Later words"));
  await everyTabShows("Later words");
  await tabs[0].waitForFunction(() => scrollY === 1200);

  site.write("schemas/a.json", '{"title": <b>}');
  assert.match(await own.getByRole("alert").innerText(), /schemas\/a\.json:1:11[^]*"title": <b>/);
  await everyTabShows("Later words");
  site.write("schemas/a.json", schema("Later words"));
  await own.getByRole("alert").waitFor({ state: "detached" });

  watch.kill("SIGINT");
  assert.deepEqual(await once(watch, "exit"), [0, null]);
  site.write("schemas/a.json", schema("Final words"));
  await start(url.port);
  await everyTabShows("Final words");
  await tabs[0].waitForFunction(() => scrollY === 1200);
});

for (const config of ["", 'site_url = "https://docs.test/a/b"']) {
  test(`behind a proxy's prefix pages reload, and the 404 page has its styles and links: ${config || "no site_url"}`, async (t) => {
    const site = project({ "schemas/a.json": schema("First words"), "docs-config.toml": config });
    const watch = spawn(DOCS, ["watch", "--port", "0"], { cwd: site.folder });
    t.after(() => watch.kill());
    const [preview] = /http:\S+/.exec((await once(watch.stderr, "data"))[0]);
    const proxy = createServer(async (request, response) => {
      const reply =
        request.url.startsWith("/proxy/7/") && (await fetch(preview + request.url.slice(9)).catch(() => {}));
      if (!reply) return response.writeHead(502).end();
      response
        .writeHead(reply.status, { "Content-Type": reply.headers.get("Content-Type") })
        .end(Buffer.from(await reply.arrayBuffer()));
    });
    await once(proxy.listen(0, "127.0.0.1"), "listening");
    t.after(() => proxy.close().closeAllConnections());
    const browser = await launch();
    t.after(() => browser.close());
    const page = await browser.newPage();

    await page.goto(`http://127.0.0.1:${proxy.address().port}/proxy/7/no/such/page`);
    assert.equal(await page.locator(".top-bar").evaluate((bar) => getComputedStyle(bar).position), "sticky");
    await page.getByRole("link", { name: "Thing", exact: true }).click();
    await page.getByText("First words").waitFor();
    site.write("schemas/a.json", schema("Later words"));
    await page.getByText("Later words").waitFor();
  });
}

test("a console that calls the mock on the preview's port, and follows no redirect, still reaches it", async (t) => {
  const link = { method: "POST", href: "/things", schema: { required: ["name"] }, targetSchema: { const: "made" } };
  const site = project({ "schemas/a.json": { title: "Thing", links: [link] } });
  const watch = spawn(DOCS, ["watch", "--port", "0"], { cwd: site.folder });
  t.after(() => watch.kill());
  const [preview] = /http:\S+/.exec((await once(watch.stderr, "data"))[0]);
  const browser = await launch();
  t.after(() => browser.close());
  const page = await browser.newPage();
  await page.goto(`${preview}thing.html`);

  const answer = await page.evaluate(async () => {
    const url = `${document.querySelector("script[data-mock]").dataset.mock}/things`;
    const headers = { "Content-Type": "application/json" };
    const reply = await fetch(new Request(url, { method: "POST", headers, body: '{"name": 1}', redirect: "manual" }));
    return reply.json();
  });
  assert.equal(answer, "made");
});
