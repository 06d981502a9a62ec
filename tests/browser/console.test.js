// The console, against the mock and against a recorder on loopback.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import path from "node:path";
import { after, test } from "node:test";
import { awkwardApi } from "./awkward.js";
import { startRecorder, summary } from "./recorder.js";
import { runners } from "./runners.js";
import { DOCS, launch, project, REPOSITORY, violations } from "./support.js";

const [browser, recorder] = await Promise.all([launch(), startRecorder()]);
after(() => (recorder.close(), browser.close()));
const RECORDER = `http://127.0.0.1:${recorder.port}`;

const example = project();
for (const name of ["docs-config.toml", "example-schemas"])
  cpSync(path.join(REPOSITORY, name), path.join(example.folder, name), { recursive: true });
example.docs("build");

/** Starts `docs watch` or `docs mock`, and gives its address. */
async function serving(t, site, command) {
  const child = spawn(DOCS, [command, "--port", "0"], { cwd: site.folder });
  t.after(() => child.kill());
  return /http:\S+/.exec((await once(child.stderr, "data"))[0])[0];
}

async function open(t, address, options = {}) {
  const context = await browser.newContext({
    viewport: { width: 1440, height: 900 },
    permissions: ["clipboard-read", "clipboard-write"],
    ...options,
  });
  const [page, faults] = [await context.newPage(), []];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.text().includes("Content Security Policy") && faults.push(message.text()));
  t.after(async () => (await context.close(), assert.deepEqual(faults, [])));
  await page.goto(address);
  return page;
}

const pageOf = (site, file) => `file://${site.folder}/dist/${file}`;

async function tryIt(page, id) {
  const endpoint = page.locator(`[id="${id}"]`);
  await endpoint.getByRole("button", { name: "Try it" }).click();
  const form = endpoint.locator("form");
  await form.waitFor();
  const [field, reply] = [(name) => form.getByLabel(name, { exact: true }), form.getByRole("status")];
  const send = async () => {
    await reply.evaluate((region) => region.replaceChildren());
    await form.getByRole("button", { name: "Send" }).click();
    await reply.locator(".status, .card").waitFor();
    return reply.innerText();
  };
  return { endpoint, form, field, reply, send, advice: () => form.locator(".advice li").allInnerTexts() };
}

async function copied(page, button) {
  await page.evaluate(() => navigator.clipboard.writeText(""));
  await button.click();
  return (await page.waitForFunction(() => navigator.clipboard.readText())).jsonValue();
}

/** Copies the sample on show. */
async function sample(page, endpoint) {
  const card = endpoint.locator("[data-tabs=language]:visible");
  await card.locator(".done").waitFor({ state: "detached" });
  await card.getByRole("button", { name: "Copy" }).click();
  await card.locator(".done").waitFor();
  return page.evaluate(() => navigator.clipboard.readText());
}

async function sentByCurl(site, command, headers) {
  recorder.arrived = undefined;
  await (
    await runners(site, recorder.port).curl([command])
  )(0);
  return summary(recorder.arrived, headers);
}

async function chooseFiles(site, form, curl) {
  const names = [...curl.matchAll(/@(upload\.\w+)/g), ...curl.matchAll(/cat '(upload\.\w+)/g)].map(([, name]) => name);
  for (const [at, name] of names.entries()) {
    writeFileSync(path.join(site.folder, name), Buffer.from([0, 13, 10, 255]));
    await form.locator("[type=file]").nth(at).setInputFiles(path.join(site.folder, name));
  }
}

test("each request of the example API is taken by the mock, and is what its curl sample sends", async (t) => {
  const mock = await serving(t, example, "mock");
  let compared = 0;
  for (const section of JSON.parse(example.docs("model")).sections) {
    const page = await open(t, pageOf(example, section.page));
    page.on("dialog", (dialog) => dialog.accept());
    for (const { id, curl, request, responses, request_examples = [{}] } of section.endpoints.filter(
      ({ curl }) => curl,
    )) {
      const { endpoint, form, field, send, advice } = await tryIt(page, id);
      await chooseFiles(example, form, curl);
      for (const server of [mock, `${RECORDER}/v1`]) {
        await field("Server").fill(server);
        for (const secret of await form.locator("[type=password]").all()) await secret.fill("s3cret");
      }
      for (const tab of request_examples) {
        if (tab.title) await endpoint.locator(".variants").getByRole("tab", { name: tab.title }).click();
        await field("Server").fill(mock);
        assert.deepEqual(await advice(), [], id);
        assert.match(await send(), new RegExp(`^${responses[0].status} `), id);
        await field("Server").fill(`${RECORDER}/v1`);
        // The console makes a new key unless one is typed.
        const key = request.headers["Idempotency-Key"];
        if (key) await field("Idempotency-Key").fill(key);
        await send();
        assert.deepEqual(
          summary(recorder.arrived, request.headers),
          await sentByCurl(example, await sample(page, endpoint), request.headers),
          id,
        );
        compared++;
      }
    }
  }
  assert.ok(compared > 14, String(compared));
});

test("awkward requests are what curl sends and the mock takes, or else are offered as curl", async (t) => {
  const { api } = awkwardApi(`127.0.0.1:${recorder.port}`);
  const mock = await serving(t, api, "mock");
  api.docs("build");
  const page = await open(t, pageOf(api, "thing.html"));
  page.on("dialog", (dialog) => dialog.accept());
  const beyondABrowser = [
    "a URL with credentials, dots and a fragment",
    "a URL with escaped dots",
    "a restricted header",
    "a PATCH with no body that fetch refuses",
    "a compressed reply",
  ];
  for (const { id, title, curl, request } of JSON.parse(api.docs("model")).sections[0].endpoints.filter(
    ({ title }) => !beyondABrowser.includes(title),
  )) {
    await t.test(title, async () => {
      const { form, field, send } = await tryIt(page, id);
      await chooseFiles(api, form, curl);
      await field("Server").fill(mock);
      assert.match(await send(), title === "TRACE" ? /^A browser cannot send/ : /^200 /);
      await field("Server").fill(`${RECORDER}/v1`);
      await send();
      const sent =
        title === "TRACE"
          ? await sentByCurl(api, await form.locator(".card code").textContent(), {})
          : summary(recorder.arrived, request.headers);
      assert.deepEqual(sent, await sentByCurl(api, curl, request.headers));
      await form.getByRole("button", { name: "Close" }).click();
    });
  }
});

test("a server and secrets reach the samples of another page in every language, and one control forgets them", async (t) => {
  const SECRET = `it's "a" $(b) #{c} \\ $& é`;
  const site = project({
    "docs-config.toml": `samples = "all"\n[security]\ntoken = { type = "bearer" }\nkey = { type = "api_key", in = "query", name = "key" }\nlogin = { type = "basic" }`,
    "schemas/a.json": { title: "First", links: [{ title: "Get", href: "/first" }] },
    "schemas/b.json": {
      title: "Second",
      links: [
        {
          title: "Add",
          method: "POST",
          href: "/second",
          security: [{ token: [], key: [] }],
          schema: { example: { see: "https://api.example.com/x", not: "YOUR_TOKEN" } },
        },
        { title: "Get", href: "/second", security: ["login"] },
      ],
    },
  });
  site.docs("build");
  const page = await open(t, pageOf(site, "first.html"));
  const { form } = await tryIt(page, "first-get");
  await form.getByRole("button", { name: "All servers and credentials" }).click();
  const field = (name) => page.getByRole("dialog").getByLabel(name, { exact: true });
  const entered = { Server: `${RECORDER}/it's/`, token: SECRET.slice(0, -2), key: SECRET, login: "ann:pä" };
  for (const [name, text] of Object.entries(entered)) await field(name).fill(text);
  await page.goto(pageOf(site, "second.html"));
  await page.locator(".secret").first().waitFor();
  assert.ok(!(await page.content()).includes("$(b)"));
  const all = runners(site, recorder.port);
  for (const language of Object.keys(all)) {
    await page
      .locator("#second-add .code [role=tab]")
      .nth(
        await page
          .locator(`#second-add [data-tab=${language}]`)
          .evaluate((panel) => [...panel.parentElement.querySelectorAll(".panel")].indexOf(panel)),
      )
      .click();
    const run = await all[language]([
      await sample(page, page.locator("#second-add")),
      await sample(page, page.locator("#second-get")),
    ]);
    await run(0);
    const { target, headers, body } = summary(recorder.arrived, {});
    assert.deepEqual(
      [target, headers.authorization, body],
      [
        [["", "it's", "second"], [["key", SECRET]]],
        `Bearer ${entered.token}`,
        { see: "https://api.example.com/x", not: "YOUR_TOKEN" },
      ],
      language,
    );
    await run(1);
    assert.equal(recorder.arrived.headers.authorization, `Basic ${Buffer.from("ann:pä").toString("base64")}`, language);
  }
  assert.match(
    await copied(page, page.locator("#second-add").getByRole("button", { name: "Copy as Markdown" })),
    /Bearer YOUR_TOKEN/,
  );
  await (await tryIt(page, "second-get")).form.getByRole("button", { name: /^Forget/ }).click();
  assert.match(
    await sample(page, page.locator("#second-add")),
    /api\.example\.com\/second\?key=YOUR_API_KEY[^]*Bearer YOUR_TOKEN/,
  );
  assert.equal(await page.evaluate(() => sessionStorage.length), 0);
});

test("an endpoint offers its own servers, and a secret goes only to the server for which it was entered", async (t) => {
  const servers = ["Live", "Sandbox"].map((name) => ({ url: `${RECORDER}/${name}`, description: name }));
  const site = project({
    "docs-config.toml": 'schemas = ["openapi.json"]',
    "openapi.json": {
      openapi: "3.1.0",
      info: { title: "Shop", version: "1" },
      security: [{ token: [] }],
      components: { securitySchemes: { token: { type: "http", scheme: "bearer" } } },
      paths: { "/pens": { get: { summary: "List", servers, responses: { 200: { description: "Fine." } } } } },
    },
  });
  site.docs("build");
  const [section] = JSON.parse(site.docs("model")).sections;
  const page = await open(t, pageOf(site, section.page));
  const { endpoint, form, field, send } = await tryIt(page, section.endpoints[0].id);
  await field("token").fill("s3cret");

  await form.getByRole("button", { name: "Sandbox" }).click();
  await send();
  assert.equal(recorder.arrived.headers.authorization, undefined);
  assert.match(await sample(page, endpoint), /Sandbox\/pens[^]*YOUR_TOKEN/);

  await form.getByRole("button", { name: "Live" }).click();
  await send();
  assert.equal(recorder.arrived.headers.authorization, "Bearer s3cret");
});

const BOOK = {
  title: "Book",
  links: [
    {
      title: "Add",
      method: "POST",
      href: "/books{?copies,shelf}",
      hrefSchema: { properties: { copies: { type: "integer", maximum: 5 }, shelf: { enum: ["a", "b"] } } },
      schema: {
        required: ["id", "title"],
        additionalProperties: false,
        properties: { id: { readOnly: true }, title: { type: "string" }, tags: { items: { maxLength: 2 } } },
      },
      responses: { "4XX": { description: "Wrong." } },
    },
    { title: "Drop", method: "DELETE", href: "/books/{id}" },
  ],
};
const shop = project({
  "schemas/book.json": BOOK,
  "docs-config.toml": 'api_url = "https://shop.example"\n[endpoint_options.curl_headers]\nAuthorization = "Token demo"',
});
shop.docs("build");
const CORS = { "access-control-allow-origin": "*" };

test("it says what is wrong, sends it all the same, and links to the documented response", async (t) => {
  const page = await open(t, pageOf(shop, "book.html"));
  const { field, advice, send, reply } = await tryIt(page, "book-add");
  await page.route("https://shop.example/**", (route) =>
    route.fulfill({ status: 422, headers: CORS, body: '{"n":[18446744073709551617,1.10,{}]}' }),
  );
  await field("copies").fill("6");
  await field("shelf").selectOption("b");
  await field("Body").fill('{"tags": ["abc"], "odd": 1}');
  assert.deepEqual(await advice(), [
    "copies breaks the maximum of 5.",
    "id is required.",
    "title is required.",
    "tags.0 has 3 characters, and the maximum is 2.",
    "odd is not allowed.",
  ]);
  await field("Body").fill("{");
  assert.match((await advice())[1], /^The body is not JSON/);
  const [request, shown] = await Promise.all([page.waitForRequest("https://shop.example/**"), send()]);
  assert.deepEqual(
    [request.url(), request.postData(), await request.headerValue("authorization")],
    ["https://shop.example/books?copies=6&shelf=b", "{", "Token demo"],
  );
  assert.match(shown, /^422[^]*\d+ ms[^]*\n {4}18446744073709551617,\n {4}1\.10,\n {4}\{\}\n/);
  assert.match(await reply.getByRole("link").getAttribute("href"), /book\.html#book-add--4xx$/);
});

test("huge and binary replies are downloads, a redirect is not followed, and a request can be cancelled", async (t) => {
  const page = await open(t, pageOf(shop, "book.html"));
  const { form, field, send, reply } = await tryIt(page, "book-add");
  for (const body of [Buffer.alloc(2_000_000, "a"), Buffer.from([0xff, 0, 1])]) {
    await page.route("https://shop.example/**", (route) => route.fulfill({ headers: CORS, body }));
    await send();
    const [download] = await Promise.all([
      page.waitForEvent("download"),
      reply.getByRole("link", { name: /^Download/ }).click(),
    ]);
    assert.ok(readFileSync(await download.path()).equals(body));
  }
  await page.route("https://shop.example/**", () => {});
  await form.getByRole("button", { name: "Send" }).click();
  await form.getByRole("button", { name: "Cancel" }).click();
  await reply.getByText("Cancelled").waitFor();

  const server = createServer((request, response) =>
    response
      .writeHead(request.method === "OPTIONS" ? 204 : 307, {
        ...CORS,
        "access-control-allow-headers": "authorization, content-type",
        location: RECORDER,
      })
      .end(),
  );
  await once(server.listen(0, "127.0.0.1"), "listening");
  t.after(() => server.close().closeAllConnections());
  recorder.arrived = undefined;
  await field("Server").fill(`http://127.0.0.1:${server.address().port}`);
  await field("Authorization").fill("s3cret");
  assert.match(await send(), /redirect[^]*Authorization: Token '/);
  assert.match(await copied(page, reply.getByRole("button", { name: "Copy as curl" })), /Authorization: Token s3cret'/);
  assert.equal(recorder.arrived, undefined);
});

test("DELETE asks once for each URL, and sends nothing if the answer is no", async (t) => {
  const page = await open(t, pageOf(shop, "book.html"));
  const { form, field, send } = await tryIt(page, "book-drop");
  const [answers, sent] = [["dismiss", "accept", "accept"], []];
  page.on("dialog", (dialog) => dialog[answers.shift()]());
  await page.route(
    "https://shop.example/**",
    (route) => (sent.push(route.request().url().at(-1)), route.fulfill({ status: 204, headers: CORS })),
  );
  await field("id").fill("1");
  await form.getByRole("button", { name: "Send" }).click();
  await send();
  await send();
  await field("id").fill("2");
  await send();
  assert.deepEqual([answers, sent], [[], ["1", "1", "2"]]);
});

test("a new project sends to the mock of `docs watch` by keyboard, and the output never names that", async (t) => {
  const site = project();
  site.docs("init");
  const page = await open(t, `${await serving(t, site, "watch")}note.html`);
  const loaded = () =>
    page.evaluate(
      () => performance.getEntriesByType("resource").filter(({ name }) => /try-it|console-data/.test(name)).length,
    );
  assert.equal(await loaded(), 0);
  await page.locator("#note-create-a-note").getByRole("button", { name: "Try it" }).press("Enter");
  await page.locator("form:focus").waitFor();
  while ((await page.evaluate(() => document.activeElement.textContent)) !== "Send") await page.keyboard.press("Tab");
  await page.keyboard.press("Enter");
  await page.getByRole("status").getByText("201 Created").waitFor();
  await page.keyboard.press("Escape");
  assert.deepEqual([await page.evaluate(() => document.activeElement.textContent), await loaded()], ["Try it", 3]);
  for (const file of ["note.html", "console-data.js"])
    assert.doesNotMatch(readFileSync(path.join(site.folder, "dist", file), "utf8"), /__hyperdocs|127\.0/);
});

for (const [colorScheme, width] of [
  ["light", 1440],
  ["dark", 360],
]) {
  test(`under a strict policy it fits ${width} px beside the fields, and axe finds nothing in ${colorScheme}`, async (t) => {
    const [mock, types] = [
      await serving(t, example, "mock"),
      { html: "text/html", css: "text/css", js: "text/javascript", svg: "image/svg+xml" },
    ];
    const policy = `default-src 'self'; connect-src 'self' ${new URL(mock).origin}`;
    const host = createServer(({ url }, response) =>
      response
        .writeHead(200, { "Content-Type": types[url.split(".").at(-1)], "Content-Security-Policy": policy })
        .end(readFileSync(`${example.folder}/dist${url}`)),
    );
    await once(host.listen(0, "127.0.0.1"), "listening");
    t.after(() => host.close().closeAllConnections());
    for (const [file, id] of [
      ["ride.html", "ride-start-a-ride"],
      ["station.html", "station-find-stations"],
      ["bike.html", "bike-report-damage"],
    ]) {
      const page = await open(t, `http://127.0.0.1:${host.address().port}/${file}`, {
        colorScheme,
        viewport: { width, height: 800 },
      });
      const { endpoint, form, field, send } = await tryIt(page, id);
      await field("Server").fill(mock);
      assert.match(await send(), /^\d{3} /);
      assert.deepEqual(await violations(page), []);
      const [own, fields] = [await form.boundingBox(), await endpoint.locator(".fields").first().boundingBox()];
      assert.ok(own.x >= fields.x + fields.width || own.y + own.height <= fields.y);
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), width);
    }
  });
}
