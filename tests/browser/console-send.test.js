// What the console sends and refuses to send, and what it shows and keeps, against a server on loopback.
import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { after, test } from "node:test";
import { launch, project, violations } from "./support.js";

const CORS = {
  "Access-Control-Allow-Origin": "*",
  "Access-Control-Allow-Methods": "*",
  "Access-Control-Allow-Headers": "*, Authorization",
};

/** The requests of the running test, without the browser's own OPTIONS. */
const arrived = [];
const server = createServer(async (request, response) => {
  const { method, url, headers } = request;
  if (method === "OPTIONS") return response.writeHead(204, CORS).end();
  arrived.push({ method, url, headers, body: await text(request) });
  if (headers["x-hang"]) return;

  const items = url.includes("long") ? Array(300).fill("word ".repeat(30)) : undefined;
  response.writeHead(200, { ...CORS, "Content-Type": "application/json", "Cache-Control": "max-age=600" });
  response.end(JSON.stringify({ count: arrived.length, items }));
});
await once(server.listen(0, "127.0.0.1"), "listening");
const SERVER = `http://127.0.0.1:${server.address().port}`;

const browser = await launch();
after(async () => {
  server.close().closeAllConnections();
  await browser.close();
});

const TEXT = { type: "string" };
const site = project({
  "docs-config.toml": `api_url = "${SERVER}"\n[security]\ntoken = { type = "bearer" }\nkey = { type = "api_key", in = "query", name = "key" }`,
  "schemas/book.json": {
    title: "Book",
    properties: { id: { ...TEXT, example: "b1" } },
    links: [
      {
        title: "Get",
        method: "GET",
        href: "/books/{id}{?tags*,reset_token}",
        hrefSchema: { properties: { tags: { type: "array", items: TEXT, example: ["a"] }, reset_token: TEXT } },
      },
      { title: "Drop", method: "DELETE", href: "/shelves/old/../books/{id}{?force}", security: ["key"] },
      { title: "File", method: "GET", href: "/files/{+route}/raw" },
      {
        title: "Tree",
        method: "GET",
        href: "/tree{/steps*}",
        hrefSchema: { properties: { steps: { example: ["a", "b"] } } },
      },
      {
        title: "Unlock",
        method: "POST",
        href: "/locks/{lock_token}{?token,color}",
        encType: "application/x-www-form-urlencoded",
        schema: { properties: { password: { ...TEXT, example: "sample" } } },
        headerSchema: { properties: { "X-Session": TEXT } },
      },
      { title: "Touch", method: "POST", href: "/books/{id}/touch" },
      {
        title: "Edit",
        method: "PUT",
        href: "/books/{id}",
        schema: { type: "object", examples: [{ title: "Emma" }, { title: "Dune" }] },
      },
      {
        title: "Order",
        method: "POST",
        href: "/orders",
        encType: "application/x-www-form-urlencoded",
        schema: { type: "object", example: { copies: 1, password: "x" } },
        headerSchema: {
          required: ["Idempotency-Key"],
          properties: {
            "Idempotency-Key": { ...TEXT, format: "uuid" },
            "X-Idempotency-Token": { ...TEXT, pattern: "^order_\\d{12}$", example: "order_000000000001" },
          },
        },
      },
    ],
  },
});
site.docs("build");

async function openPage(t, options = {}) {
  const context = await browser.newContext({
    viewport: { width: 1440, height: 900 },
    permissions: ["clipboard-read", "clipboard-write"],
    ...options,
  });
  const page = await context.newPage();
  const faults = [];
  page.setDefaultTimeout(15_000);
  page.on("pageerror", (error) => faults.push(error.message));
  t.after(async () => {
    await context.close();
    assert.deepEqual(faults, []);
  });
  arrived.length = 0;
  await page.goto(`file://${site.folder}/dist/book.html`);
  return page;
}

async function tryIt(page, name) {
  const endpoint = page.locator(`#book-${name}`);
  await endpoint.getByRole("button", { name: "Try it" }).click();
  const form = endpoint.locator("form");
  await form.waitFor();

  const reply = form.getByRole("status");
  const field = (label) => form.getByLabel(label, { exact: true });
  const button = (label) => form.getByRole("button", { name: label, exact: true });

  async function send() {
    const count = arrived.length + 1;
    await button("Send").click();
    await reply.filter({ hasText: `"count": ${count}` }).waitFor();
    return arrived.at(-1);
  }

  async function addHeader(header, value) {
    await button("Add a header").click();
    await field("Header name").last().fill(header);
    await field("Header value").last().fill(value);
  }

  async function copy(label) {
    await button(label).click();
    await button("Copied").waitFor();
    return page.evaluate(() => navigator.clipboard.readText());
  }

  const shownUrl = () => form.locator(".request-url").innerText();
  return { endpoint, form, reply, field, button, send, addHeader, copy, shownUrl };
}

test("a reply that may be cached is asked for again", async (t) => {
  const { send } = await tryIt(await openPage(t), "get");
  await send();
  await send();
  assert.equal(arrived.length, 2);
});

test("a path value that would lead to another path is refused, with the reason", async (t) => {
  const page = await openPage(t);
  const cases = [
    { name: "get", label: "id", refused: ["", ".", "..", "%2e%2E", ".%2e", "%252e"], sent: ["...", "a..b", "../x"] },
    {
      name: "file",
      label: "route",
      refused: ["", "/", "#a", "a/../b", "./a", "a/%2E%2e", "a%2F..%2Fb", "a\\..", "a/..?b"],
      sent: ["a/.well-known/b"],
    },
    { name: "tree", label: "steps 2", refused: [".", ".."], sent: [""] },
  ];
  for (const { name, label, refused, sent } of cases) {
    const { field, button, reply, send, shownUrl } = await tryIt(page, name);
    const before = arrived.length;
    for (const value of refused) {
      await field(label).fill(value);
      await button("Send").click();
      assert.match(await reply.innerText(), /^\w+ cannot be .* another path/, value);
      assert.equal(await shownUrl(), await reply.innerText());
    }
    for (const value of sent) {
      await field(label).fill(value);
      assert.equal(await shownUrl(), SERVER + (await send()).url);
    }
    assert.equal(arrived.length, before + sent.length);
  }
});

test("the confirmation names the URL that is sent, without its secret", async (t) => {
  const page = await openPage(t);
  const { field, send } = await tryIt(page, "drop");
  const questions = [];
  page.on("dialog", (dialog) => {
    questions.push(dialog.message());
    dialog.accept();
  });
  await field("key").fill("s3cret");
  await field("force").fill("yes");
  assert.equal((await send()).url, "/shelves/books/b1?force=yes&key=s3cret");
  assert.deepEqual(questions, [`Send DELETE ${SERVER}/shelves/books/b1?force=yes&key=••••••••?`]);
});

test("Enter in a field sends only what changes nothing, and Send does not send twice at once", async (t) => {
  const page = await openPage(t);
  const touch = await tryIt(page, "touch");
  for (const label of ["Server", "token", "id"]) await touch.field(label).press("Enter");
  assert.equal(await touch.reply.innerText(), "");
  await touch.field("id").press("Control+Enter");
  await touch.reply.getByText("200 OK").waitFor();

  await touch.addHeader("X-Hang", "1");
  const hanging = once(server, "request");
  await touch.button("Send").dblclick();
  await hanging;
  const started = [];
  page.on("request", (request) => started.push(request.method()));
  await touch.field("id").press("Control+Enter");
  await touch.button("Cancel").click();
  await touch.reply.getByText("Cancelled").waitFor();

  const get = await tryIt(page, "get");
  await get.field("id").press("Enter");
  await get.reply.getByText("200 OK").waitFor();
  assert.deepEqual(started, ["GET"]);
});

test("what was typed survives another example, and a reply to an earlier form says so", async (t) => {
  const { endpoint, form, field, button, send } = await tryIt(await openPage(t), "edit");
  const tabs = endpoint.locator(".variants").getByRole("tab");
  const notice = form.getByText("reply to an earlier request");

  await field("id").fill("mine");
  await send();
  assert.ok(await notice.isHidden());
  await tabs.nth(1).click();
  assert.match(await notice.innerText(), /PUT http.*\/books\/mine$/);
  const second = await send();
  assert.deepEqual([second.url, JSON.parse(second.body)], ["/books/mine", { title: "Dune" }]);
  assert.ok(await notice.isHidden());

  await field("Body").fill('{"title": "Mine"}');
  await tabs.nth(0).click();
  const offer = button("Use this example's value: Body");
  await offer.waitFor();
  assert.equal(await field("Body").inputValue(), '{"title": "Mine"}');
  await offer.click();
  assert.match(await field("Body").inputValue(), /Emma/);

  await button("Reset").click();
  assert.equal(await field("id").inputValue(), "b1");
});

test("an idempotency key is new for each request and fits its schema, unless the reader typed one", async (t) => {
  const { form, field, send, copy } = await tryIt(await openPage(t), "order");
  const copied = /Idempotency-Key: ([\w-]+)/.exec(await copy("Copy as curl"))[1];
  const first = (await send()).headers;
  const second = (await send()).headers;
  assert.equal(new Set([copied, first["idempotency-key"], second["idempotency-key"]]).size, 3);
  assert.match(first["idempotency-key"], /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/);
  assert.match(first["x-idempotency-token"], /^order_\d{12}$/);
  assert.notEqual(first["x-idempotency-token"], second["x-idempotency-token"]);
  assert.ok(await form.locator(".earlier").isHidden());

  await field("Idempotency-Key").fill("mine");
  await send();
  assert.equal((await send()).headers["idempotency-key"], "mine");
});

test("added headers and an added body are shown, copied and sent, and a secret one stays with its server", async (t) => {
  const { form, field, button, send, addHeader, copy, shownUrl } = await tryIt(await openPage(t), "touch");
  assert.equal((await send()).headers["content-type"], undefined);

  await button("Add a body").click();
  await field("Body").fill("a,b");
  assert.equal((await send()).headers["content-type"], "application/json");

  await addHeader("content type", "text/csv");
  assert.match(await shownUrl(), /needs a name/);
  await field("Header name").fill("content-type");
  await addHeader("X-Session", "s3cret");
  const { headers, body } = await send();
  assert.deepEqual([headers["content-type"], headers["x-session"], body], ["text/csv", "s3cret", "a,b"]);

  await form.getByText("The whole request").click();
  await form.getByText("content-type: text/csv").waitFor();
  assert.ok(!(await form.innerHTML()).includes("s3cret"));
  assert.match(await copy("Copy as curl"), /-X POST '.*\/books\/b1\/touch'[^]*X-Session: s3cret[^]*'a,b'/);

  await field("Server").fill(`${SERVER}/other`);
  assert.equal((await send()).headers["x-session"], undefined);
  await field("Server").fill(SERVER);
  assert.equal((await send()).headers["x-session"], "s3cret");
});

test("a documented field whose name suggests a secret stays with its server, and is not stored", async (t) => {
  const page = await openPage(t);
  const { form, field, button, send } = await tryIt(page, "unlock");
  const secretsIn = (request) => JSON.stringify(request).match(/s3cret/g)?.length ?? 0;
  for (const name of ["lock_token", "X-Session", "password"]) await field(name).fill("s3cret");
  await field("token").last().fill("s3cret");
  await field("color").fill("red");
  assert.equal(secretsIn(await send()), 4);
  assert.equal(secretsIn(await page.evaluate(() => ({ ...sessionStorage }))), 0);

  await field("Server").fill(`${SERVER}/live`);
  assert.equal(await form.getByText("for another server").filter({ visible: true }).count(), 4);
  await field("lock_token").fill("other");
  const elsewhere = await send();
  assert.equal(secretsIn(elsewhere), 0);
  assert.equal(elsewhere.url, "/live/locks/other?color=red");

  await field("Server").fill(SERVER);
  assert.equal(secretsIn(await send()), 4);
  await button("Forget server and credentials").click();
  assert.equal(secretsIn(await send()), 0);
});

test("recent requests outlast the page, hold no secret, go back into the form, and are forgotten", async (t) => {
  const page = await openPage(t);
  const stored = () => page.evaluate(() => Object.entries(sessionStorage).find(([key]) => /recent/.test(key))?.[1]);

  const edit = await tryIt(page, "edit");
  await edit.field("token").fill("s3cret-1");
  await edit.field("id").fill("mine");
  await edit.addHeader("X-Trace", "on");
  await edit.addHeader("X-Api-Key", "s3cret-2");
  await edit.field("Body").fill('{"password": "s3cret-3", "credentials": {"a": ["s3cret-4"], "b": 4}, "n": 1.10}');
  await edit.send();
  for (const body of ["<password>s3cret-5</password>", '{"note": "s3cret-1"}', '["pg://ann:s3cret-6@db"]']) {
    await edit.field("Body").fill(body);
    await edit.send();
  }
  const get = await tryIt(page, "get");
  await get.field("reset_token").fill("s3cret-7");
  await get.send();
  const order = await tryIt(page, "order");
  await order.field("password").fill("s3cret-8");
  await order.send();
  assert.equal(JSON.parse(await stored()).length, 6);
  assert.doesNotMatch(await stored(), /s3cret/);

  await page.reload();
  const { form, send } = await tryIt(page, "edit");
  await form.getByText("Recent requests").click();
  await form
    .getByRole("button", { name: /^200 .*mine/ })
    .last()
    .click();
  const { url, headers, body } = await send();
  assert.deepEqual(
    [arrived.length, url, headers["x-trace"], body],
    [7, "/books/mine", "on", '{"password": "", "credentials": {"a": [""], "b": ""}, "n": 1.10}'],
  );

  while (arrived.length < 32) await send();
  assert.equal(JSON.parse(await stored()).length, 30);
  await form.getByRole("button", { name: /^Forget/ }).click();
  assert.equal(await stored(), undefined);
  assert.ok(await form.getByText("Recent requests").isHidden());
});

test("other scripts can fill a console and read its replies", async (t) => {
  const page = await openPage(t);
  await page.evaluate(() => {
    document.addEventListener("try-it-open", ({ detail: { id, fill } }) => {
      if (id === "book-get")
        fill({ "path.id": 7, "query.tags": ["x", 2], "query.reset_token": null, "header.X-Trace": "on" });
      else fill({}, { copies: 3 });
    });
    document.addEventListener("try-it-reply", ({ detail: { id, call, request, status, headers, text, place } }) => {
      const isEmpty = place.isConnected && !place.hasChildNodes();
      window.seen = [id, call.method, request.url, request.values, status, headers.get("content-type"), text, isEmpty];
      place.append("Mine");
    });
  });

  const get = await tryIt(page, "get");
  await get.send();
  await get.send();
  assert.deepEqual(await page.evaluate(() => window.seen), [
    "book-get",
    "GET",
    `${SERVER}/books/7?tags=x&tags=2`,
    { "path.id": "7", "query.tags": ["x", "2"], "header.X-Trace": "on" },
    200,
    "application/json",
    '{"count":2}',
    true,
  ]);
  assert.equal(await get.form.getByText("Mine").count(), 1);

  for (const name of ["edit", "touch"]) {
    const { send } = await tryIt(page, name);
    assert.deepEqual(JSON.parse((await send()).body), { copies: 3 });
  }
  const order = await tryIt(page, "order");
  assert.equal((await order.send()).body, "copies=3");
});

function isUncovered(locator) {
  return locator.evaluate((node) => {
    const { x, y } = node.getBoundingClientRect();
    return document.elementFromPoint(x + 10, y + 10) === node;
  });
}

for (const [width, colorScheme] of [
  [390, "light"],
  [1100, "dark"],
  [1440, "light"],
]) {
  test(`at ${width} px a long reply has no scroller of its own, and Send stays in view`, async (t) => {
    const page = await openPage(t, { viewport: { width, height: 800 }, colorScheme });
    const { form, reply, field, button, send, addHeader, copy } = await tryIt(page, "get");
    await field("id").fill("long");
    await addHeader("X-Trace", "on");
    await send();
    assert.ok(await isUncovered(reply.locator(".status")));
    await field("id").fill("longer");
    await form.getByText("The whole request").click();
    await form.getByText("Recent requests").click();
    assert.deepEqual(await violations(page), []);
    assert.equal(JSON.parse(await copy("Copy the reply")).items.length, 300);

    await button("Show the whole reply").click();
    await reply.locator(".s").nth(150).scrollIntoViewIfNeeded();
    const scrollers = await form.evaluate((console) => {
      const scrolls = (node) => /auto|scroll/.test(getComputedStyle(node).overflow);
      return [...console.querySelectorAll(".outcome *")].filter(scrolls).length;
    });
    assert.equal(scrollers, 0);
    assert.ok(await isUncovered(button("Send")));
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), width);
  });
}
