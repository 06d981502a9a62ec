// A user may keep any few scripts of a released theme, beside today's built-in rest. Their text comes from git.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import path from "node:path";
import { after, test } from "node:test";
import { REPLY, startRecorder } from "./recorder.js";
import { button, field, launch, project, REPOSITORY, tryIt } from "./support.js";

const FIRST_RELEASE = "d1b7898";
const CONSOLE_RELEASE = "c2c0b4e";
const RELEASES = [FIRST_RELEASE, CONSOLE_RELEASE];

/** Scripts of `CONSOLE_RELEASE` that are tried together. */
const COMBINATIONS = [
  ["try-it-access.js", "try-it-wire.js"],
  ["try-it-access.js", "try-it-window.js"],
  ["try-it-check.js", "try-it-wire.js"],
  ["try-it-samples.js", "try-it-window.js"],
  ["try-it-send.js", "try-it-window.js", "try-it-wire.js"],
  ["search-rank.js", "search-words.js"],
];
/** The scripts that the console loads or is loaded by. */
const CONSOLE_SCRIPT = /^(try-it|basics|clipboard)/;
/** With one of these, a credential has one secret for all servers, as it had in the release. */
const KEEP_SECRETS_BY_NAME = ["try-it-access.js", "try-it-window.js"];

const git = (...words) => execFileSync("git", words, { cwd: REPOSITORY, encoding: "utf8", stdio: "pipe" });

/** The names of a release's scripts. There are none if this copy of the project lacks the commit. */
function scriptsOf(release) {
  try {
    const files = git("ls-tree", "--name-only", release, "themes/default/").split("\n");
    return files.filter((file) => file.endsWith(".js")).map((file) => path.basename(file));
  } catch {
    return [];
  }
}

const browser = await launch();
const recorder = await startRecorder();
after(() => browser.close());
after(() => recorder.close());

const server = `http://127.0.0.1:${recorder.port}`;
const responses = { 200: { description: "Fine." } };
const pen = { type: "object", properties: { size: { type: "integer", maximum: 9, example: 3 } } };
const SHOP = {
  openapi: "3.1.0",
  info: { title: "Shop", version: "1" },
  servers: [
    { url: `${server}/live`, description: "Live" },
    { url: `${server}/sandbox`, description: "Sandbox" },
  ],
  security: [{ key: [] }, { token: [] }],
  components: {
    securitySchemes: {
      key: { type: "apiKey", in: "header", name: "X-Key" },
      token: { type: "http", scheme: "bearer" },
    },
  },
  paths: {
    "/pens": {
      post: {
        summary: "Create",
        tags: ["Pens"],
        requestBody: { content: { "application/json": { schema: pen } } },
        responses,
      },
    },
    "/pens/refill": { post: { summary: "Refill", tags: ["Pens"], responses } },
  },
};

const shop = project({ "openapi.json": SHOP });

/** Builds the shop with the `scripts` of `release`, and opens the page of its pens. Any script error fails the test. */
async function openShop(t, release, scripts) {
  rmSync(`${shop.folder}/docs-theme`, { recursive: true, force: true });
  for (const name of scripts) shop.write(`docs-theme/${name}`, git("show", `${release}:themes/default/${name}`));
  shop.docs("build");

  const context = await browser.newContext({ viewport: { width: 1440, height: 900 } });
  context.setDefaultTimeout(10_000);
  const faults = [];
  context.on("weberror", (fault) => faults.push(fault.error().message));
  t.after(async () => {
    await context.close();
    assert.deepEqual(faults, []);
  });

  const page = await context.newPage();
  await page.goto(`file://${shop.folder}/dist/pens.html`);
  return page;
}

/** Sends the form, waits until it shows the reply, and returns the path and the credentials that arrived. */
async function sent(form) {
  const replied = form.page().waitForResponse((reply) => reply.request().method() === "POST");
  await form.getByRole("button", { name: /^Send/ }).click();
  await replied;
  await form.locator(".reply").getByText(REPLY).waitFor();
  const { target, headers } = recorder.arrived;
  return [target, headers["x-key"], headers.authorization];
}

async function checkTabs(page) {
  const card = page.locator("#pens-create [data-tabs=language]");
  await card.getByRole("tab", { name: "Python" }).click();
  await card.locator("[data-tab=python] code").waitFor();
  assert.equal(await card.locator("[data-tab=curl] code").isVisible(), false);
}

async function checkSearch(page) {
  await page.locator(".search-button").click();
  await page.locator("dialog.search input").fill("refill");
  assert.match(await page.getByRole("option").first().getAttribute("href"), /#pens-refill$/);
  await page.locator("dialog.search").evaluate((dialog) => dialog.close());
}

async function checkCredential(page) {
  const form = await tryIt(page, "pens-create");
  assert.match(await form.locator(".advice").textContent(), /key/);
  await field(form, "key").fill("live-key");
  assert.equal(await form.locator(".advice").textContent(), "");

  assert.deepEqual(await sent(form), ["/live/pens", "live-key", undefined]);
  assert.deepEqual(JSON.parse(recorder.arrived.body), { size: 3 });
  assert.equal(await page.locator("#pens-create [data-tab=curl] .secret").count(), 1);
}

/** Continues after `checkCredential`, on a new load of the page. */
async function checkOtherServer(page, scripts) {
  await page.reload();
  const form = await tryIt(page, "pens-refill");
  assert.equal(await form.locator(".advice").textContent(), "");
  assert.deepEqual(await sent(form), ["/live/pens/refill", "live-key", undefined]);

  await button(form, "Sandbox").click();
  const isShared = scripts.some((name) => KEEP_SECRETS_BY_NAME.includes(name));
  assert.equal(await field(form, "key").inputValue(), isShared ? "live-key" : "");
  assert.deepEqual(await sent(form), ["/sandbox/pens/refill", isShared ? "live-key" : undefined, undefined]);

  await button(form, "Live").click();
  await button(form, "Forget server and credentials").click();
  assert.deepEqual(await sent(form), ["/live/pens/refill", undefined, undefined]);
}

function testWith(release, scripts) {
  test(`the site works with ${scripts.join(" and ")} of ${release}`, async (t) => {
    const page = await openShop(t, release, scripts);
    if (!scripts.every((name) => name.startsWith("try-it-"))) {
      await checkTabs(page);
      await checkSearch(page);
    }
    if (scripts.some((name) => CONSOLE_SCRIPT.test(name))) {
      await checkCredential(page);
      await checkOtherServer(page, scripts);
    }
  });
}

const missing = RELEASES.filter((release) => scriptsOf(release).length === 0);
if (missing.length) {
  const skip = `git has no commit ${missing.join(" or ")} here, so fetch the whole history`;
  test("the site works with released scripts", { skip });
} else {
  for (const release of RELEASES) {
    for (const name of scriptsOf(release)) testWith(release, [name]);
  }
  for (const scripts of COMBINATIONS) testWith(CONSOLE_RELEASE, scripts);

  test("the released try-it-wire.js sends only the way to authenticate that the reader chose", async (t) => {
    const page = await openShop(t, CONSOLE_RELEASE, ["try-it-wire.js"]);
    const form = await tryIt(page, "pens-refill");
    await field(form, "key").fill("live-key");
    await button(form, "token").click();
    await field(form, "token").fill("t0ken");
    assert.deepEqual(await sent(form), ["/live/pens/refill", undefined, "Bearer t0ken"]);
  });
}
