// The links that a reply offers, and the values of paths that the console remembers.
import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import path from "node:path";
import { after, test } from "node:test";
import { launch, project, REPOSITORY, violations } from "./support.js";

const browser = await launch();
after(() => browser.close());

const SERVER = "https://shop.example/v1";
const TEXT = { type: "string" };
const get = (title, href, more = {}) => ({ title, method: "GET", href, ...more });

function built(files, config = "") {
  const site = project({ ...files, "docs-config.toml": `api_url = "${SERVER}"\n${config}` });
  site.docs("build");
  return site;
}

/** Opens `site` in a tab whose requests never leave the browser: each gets the reply that `send` is given. */
async function reader(t, site) {
  const context = await browser.newContext({ viewport: { width: 1440, height: 900 } });
  const page = await context.newPage();
  page.setDefaultTimeout(8000);
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  t.after(async () => {
    await context.close();
    assert.deepEqual(faults, []);
  });

  const sent = [];
  let answer;
  await page.route(/^https?:/, (route) => {
    sent.push(route.request());
    return route.fulfill(answer);
  });

  const formOf = (id) => page.locator(`[id="${id}"] form`);
  const nextOf = (id) => formOf(id).getByRole("region", { name: "Next" });
  return {
    page,
    sent,
    nextOf,
    field: (id, name) => formOf(id).getByLabel(name, { exact: true }),
    titles: (id) => nextOf(id).getByRole("link").allInnerTexts(),
    follow: (id, title, position = 0) =>
      nextOf(id).getByRole("link", { name: title, exact: true }).nth(position).click(),
    async open(file, id) {
      await page.goto(`file://${site.folder}/dist/${file}`);
      await page.locator(`[id="${id}"]`).getByRole("button", { name: "Try it" }).click();
      await formOf(id).waitFor();
    },
    /** Returns the URL that was sent, without the server. */
    async send(id, body = {}, { status = 200, headers = {} } = {}) {
      const stamp = `reply-${sent.length}`;
      const exposed = { "access-control-allow-origin": "*", "access-control-expose-headers": "*", "x-stamp": stamp };
      answer = {
        status,
        headers: { ...exposed, ...headers },
        body: typeof body === "string" ? body : JSON.stringify(body),
      };
      await formOf(id).getByRole("button", { name: /^Send/ }).click();
      await formOf(id).getByText(stamp).waitFor({ state: "attached" });
      return sent.at(-1).url().replace(SERVER, "");
    },
  };
}

test("a new ride leads to itself and to its rider, and a link sends nothing", async (t) => {
  const site = project();
  for (const name of ["docs-config.toml", "example-schemas"]) {
    cpSync(path.join(REPOSITORY, name), path.join(site.folder, name), { recursive: true });
  }
  site.docs("build");
  const { page, sent, open, send, titles, follow, field } = await reader(t, site);
  const ride = { id: "rd_9", rider_id: "u7", origin: { id: "st_1", name: "<b>Quay</b>" } };

  await open("ride.html", "ride-start-a-ride");
  await send("ride-start-a-ride", ride, { status: 409 });
  assert.deepEqual(await titles("ride-start-a-ride"), []);

  await send("ride-start-a-ride", ride, { status: 201 });
  assert.deepEqual(await titles("ride-start-a-ride"), [
    "Retrieve a ride",
    "List a rider's rides",
    "Retrieve the rider",
    "Retrieve a station",
    "List a station's bikes",
  ]);
  await follow("ride-start-a-ride", "Retrieve a ride");
  assert.match(await send("ride-retrieve-a-ride", ride), /\/rides\/rd_9$/);
  assert.deepEqual(await violations(page), []);
  assert.equal(await page.locator(".next-links b").count(), 0);

  await follow("ride-start-a-ride", "Retrieve a station");
  assert.equal(await field("station-retrieve-a-station", "id").inputValue(), "st_1");
  assert.match(page.url(), /station\.html#station-retrieve-a-station$/);
  assert.equal(sent.length, 3);
  assert.doesNotMatch(await page.evaluate(() => JSON.stringify(sessionStorage)), /st_1/);
});

const cart = {
  title: "Cart",
  properties: {
    id: { type: "integer" },
    state: TEXT,
    coupon: { type: ["string", "null"] },
    secret_code: { type: "string", private: true },
    meta: { properties: { next: TEXT, shop: TEXT } },
    lines: {
      items: {
        properties: { sku: TEXT },
        links: [get("Line", "/carts/{cart}/lines/{sku}/{at}", { templatePointers: { cart: "/id", at: "0#" } })],
      },
    },
  },
  if: { properties: { state: { const: "open" } } },
  then: { links: [get("Checkout", "/carts/{id}/checkout")] },
  links: [
    get("Get", "/carts/{id}", { rel: "self" }),
    get("List", "/carts{?page}", { rel: "instances", hrefSchema: { properties: { page: TEXT } } }),
    get("Coupon", "/coupons{?coupon}", { templateRequired: ["coupon"] }),
    get("Shop", "/shops/{name}", { templatePointers: { name: "0/meta/shop" } }),
    get("Audit", "/audits/{code}", { templatePointers: { code: "0/secret_code" } }),
    get("More", "/carts/{id}/more{?after}", { rel: "next", templatePointers: { after: "/meta/next" } }),
  ],
};
const carts = built({ "schemas/cart.json": cart }, "endpoint_pages = true");

test("a link takes its variables as the schema says, and is left out without them", async (t) => {
  const { open, send, titles, follow, nextOf } = await reader(t, carts);
  await open("cart-get.html", "cart-get");
  await send("cart-get", { id: 5, state: "paid", coupon: null, secret_code: "x", meta: {} });
  assert.deepEqual(await titles("cart-get"), ["Get", "List"]);

  const full = '{"id": 18446744073709551617, "state": "open", "coupon": "A", "meta": {"next": "n", "shop": "a/b"}';
  await send("cart-get", `${full}, "lines": [{"sku": "p"}, {}, {"sku": "q"}]}`);
  assert.deepEqual(await titles("cart-get"), ["More", "Get", "Coupon", "Shop", "Checkout", "List", "Line", "Line"]);
  await nextOf("cart-get").getByText("Next page").waitFor();
  await follow("cart-get", "Line", 1);
  assert.equal(await send("cart-line"), "/carts/18446744073709551617/lines/q/2");
});

test("a list offers a few items at a time, and a next page that the form can send", async (t) => {
  const { open, send, titles, follow, nextOf } = await reader(t, carts);
  await open("cart-list.html", "cart-list");
  const items = Array.from({ length: 7 }, (_, position) => ({ id: 100 + position, state: "paid" }));
  const linking = (url) => ({ headers: { link: `<${SERVER}/carts?page=0>; rel="prev", <${url}>; rel="next last"` } });

  for (const unusable of [`${SERVER}/carts/5?cursor=2`, "https://other.example/v1/carts?page=2", `${SERVER}/nothing`]) {
    await send("cart-list", [], linking(unusable));
    assert.deepEqual(await titles("cart-list"), []);
  }

  await send("cart-list", items, linking("?page=a%2Cb"));
  assert.deepEqual(await titles("cart-list"), ["List", "Get", "Get", "Get", "Get", "Get"]);
  await follow("cart-list", "List");
  assert.equal(await send("cart-list", items), "/carts?page=a%2Cb");

  await nextOf("cart-list").getByRole("button", { name: "Show more (2 left)" }).click();
  await follow("cart-list", "Get", 6);
  assert.equal(await send("cart-get"), "/carts/106");
});

test("a next page keeps the pairs that its endpoint does not document, for that server only", async (t) => {
  const { page, open, send, titles, follow, field } = await reader(t, carts);
  const leadingTo = (query) => ({ headers: { link: `<${SERVER}/carts?${query}>; rel="next"` } });
  const stored = () => page.evaluate(() => JSON.stringify(sessionStorage));
  await open("cart-list.html", "cart-list");
  assert.equal(await field("cart-list", "Rest of the query").isVisible(), false);

  for (const query of ["cursor=a%2Bb+c%3D", "page=2&f%5B%5D=1&f%5B%5D=2&all", "page=3", "access_token=s3cret"]) {
    await send("cart-list", [], leadingTo(query));
    await follow("cart-list", "List");
    assert.equal(await send("cart-list", [], leadingTo(query)), `/carts?${query}`);
    assert.deepEqual(await titles("cart-list"), []);
  }
  assert.match(await stored(), /cursor=a%2Bb/);
  assert.doesNotMatch(await stored(), /s3cret/);

  await field("cart-list", "Server").fill(`${SERVER}/other`);
  assert.equal(await send("cart-list", []), "/other/carts");
});

test("a pointer variable takes the field with its definition, and a path value is typed once", async (t) => {
  const definition = (resource, name) => ({ $ref: `#/definitions/${resource}/definitions/${name}` });
  const variable = (resource) => `{(${encodeURIComponent(definition(resource, "identity").$ref)})}`;
  const resource = (name, properties, links) => ({
    title: name,
    definitions: {
      id: { $ref: "#/definitions/uuid" },
      name: { type: "string", example: "sample" },
      identity: { anyOf: [definition(name, "id"), definition(name, "name")] },
    },
    properties: { id: definition(name, "id"), name: definition(name, "name"), ...properties },
    links,
  });
  const below = `/apps/${variable("app")}`;
  const definitions = {
    uuid: TEXT,
    app: resource("app", {}, [get("Info", below, { rel: "self" })]),
    dyno: resource("dyno", { app: { properties: { name: definition("app", "name") } } }, [
      get("List", `${below}/dynos`, { rel: "instances" }),
      get("Info", `${below}/dynos/${variable("dyno")}`, { rel: "self" }),
    ]),
    flag: resource("flag", {}, [get("List", `${below}/flags`, { rel: "instances" })]),
    pen: {
      title: "pen",
      properties: { id: TEXT },
      links: [get("Info", "/pens/{id}"), get("Ink", "/pens/{pen_id}/ink")],
    },
    cup: { title: "cup", properties: { id: { ...TEXT, example: "c1" } }, links: [get("Info", "/cups/{id}")] },
  };
  const { open, send, titles, follow, field } = await reader(t, built({ "schemas/api.json": { definitions } }));

  await open("app.html", "app-info");
  await field("app-info", "app_id_or_name").fill("my-app");
  await send("app-info");
  await field("app-info", "app_id_or_name").fill("my-ap");
  await send("app-info", {}, { status: 404 });

  await open("flag.html", "flag-list");
  assert.equal(await send("flag-list", [{ id: "f1", name: "fast" }]), "/apps/my-app/flags");
  assert.deepEqual(await titles("flag-list"), []);

  await open("dyno.html", "dyno-list");
  await send("dyno-list", [{ id: "d1", name: "web.1", app: { name: "other" } }]);
  await follow("dyno-list", "Info");
  assert.equal(await send("dyno-info"), "/apps/other/dynos/d1");

  await open("pen.html", "pen-info");
  await field("pen-info", "id").fill("p9");
  await send("pen-info");
  await open("pen.html", "pen-ink");
  assert.equal(await send("pen-ink"), "/pens/p9/ink");
  await open("cup.html", "cup-info");
  assert.equal(await send("cup-info"), "/cups/c1");
});

test("OpenAPI's links take values from the request and the reply, and a URL in the body is the next page", async (t) => {
  const parameter = (name, place) => ({ name, in: place, required: place === "path", schema: TEXT });
  const operation = (name, parameters, links) => ({
    summary: name,
    operationId: name,
    tags: ["pen"],
    parameters,
    responses: { 200: { description: "Fine.", links } },
  });
  const links = {
    paint: {
      operationId: "Paint",
      parameters: {
        id: "$response.body#/pens/0/id",
        note: "{$request.query.color}-{$statusCode}",
        "X-Tag": "$response.header.ETag",
      },
      requestBody: { size: "$response.body#/pens/0/size", dry: true },
    },
  };
  const paint = operation("Paint", [parameter("id", "path"), parameter("note", "query"), parameter("X-Tag", "header")]);
  paint.requestBody = { content: { "application/json": { schema: { type: "object" } } } };
  const paths = {
    "/pens": { get: operation("List", [parameter("color", "query"), parameter("page", "query")], links) },
    "/pens/{id}": { post: paint },
  };
  const openapi = { openapi: "3.1.0", info: { title: "Shop", version: "1" }, paths };
  const { sent, open, send, titles, follow, field } = await reader(
    t,
    built({ "openapi.json": openapi }, 'schemas = ["openapi.json"]'),
  );

  await open("pen.html", "pen-list");
  await field("pen-list", "color").fill("red");
  await send("pen-list", { pens: [], links: { next: null } });
  assert.deepEqual(await titles("pen-list"), []);

  const reply = `{"pens": [{"id": "p1", "size": 1.10}], "links": {"next": "${SERVER}/pens?page=2"}}`;
  await send("pen-list", reply, { headers: { etag: "e1" } });
  assert.deepEqual(await titles("pen-list"), ["List", "Paint"]);
  await follow("pen-list", "Paint");
  assert.equal(await send("pen-paint"), "/pens/p1?note=red-200");
  assert.equal(await sent.at(-1).headerValue("x-tag"), "e1");
  assert.equal(sent.at(-1).postData().replace(/\s/g, ""), '{"size":1.10,"dry":true}');

  await follow("pen-list", "List");
  assert.equal(await send("pen-list"), "/pens?page=2");
});

test("a next page may have its cursor in the path, and may repeat a key of an object", async (t) => {
  const feed = {
    title: "Feed",
    properties: { cursor: TEXT, limit: { type: "integer" } },
    links: [
      get("Read", "/feed/{cursor}{?limit}", { rel: "next", templateRequired: ["cursor"], targetSchema: { $ref: "#" } }),
    ],
  };
  const feeds = await reader(t, built({ "schemas/feed.json": feed }));
  await feeds.open("feed.html", "feed-read");
  await feeds.send("feed-read", { cursor: "c2" });
  await feeds.follow("feed-read", "Read");
  assert.equal(await feeds.send("feed-read", {}), "/feed/c2");
  assert.deepEqual(await feeds.titles("feed-read"), []);

  const filter = { name: "filter", in: "query", style: "deepObject", explode: true, schema: { type: "object" } };
  const list = { summary: "List", tags: ["pen"], parameters: [filter], responses: { 200: { description: "Fine." } } };
  const openapi = { openapi: "3.1.0", info: { title: "Shop", version: "1" }, paths: { "/pens": { get: list } } };
  const pens = await reader(t, built({ "openapi.json": openapi }, 'schemas = ["openapi.json"]'));
  await pens.open("pen.html", "pen-list");
  await pens.send("pen-list", { next: `${SERVER}/pens?filter[tag]=a&filter[tag]=b` });
  await pens.follow("pen-list", "List");
  assert.equal(decodeURIComponent(await pens.send("pen-list")), "/pens?filter[tag]=a&filter[tag]=b");
});
