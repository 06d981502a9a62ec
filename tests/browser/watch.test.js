// Live reload and the error overlay.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { test } from "node:test";
import { DOCS, launch, project } from "./support.js";

const properties = Object.fromEntries(Array.from({ length: 40 }, (_, at) => [`field_${at}`, { type: "integer" }]));
const schema = (description) => ({ title: "Thing", description, properties, links: [{ href: "/things" }] });

test("every tab follows saves, mistakes and a restart, and keeps its place", async (t) => {
  const site = project({ "schemas/a.json": schema("First words"), "docs-config.toml": 'templates = "index.hbs"', "index.hbs": "Own page of {{title}}" });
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
