// The server and the credentials that all consoles share, and signing in. The site, the API and the OAuth provider
// are servers of this file, on loopback.
import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { after, test } from "node:test";
import { button, field, launch, project, tryIt, violations } from "./support.js";

const CORS = { "access-control-allow-origin": "*", "access-control-allow-headers": "authorization, x-key" };
const MEDIA_TYPES = { html: "text/html", css: "text/css", js: "text/javascript", svg: "image/svg+xml" };

const browser = await launch();
after(() => browser.close());

/** Starts a server that logs each request but a preflight. */
async function serve(answer) {
  const log = [];
  const server = createServer(async (request, response) => {
    if (request.method === "OPTIONS") return response.writeHead(204, CORS).end();
    const url = new URL(request.url, `http://${request.headers.host}`);
    const form = Object.fromEntries(new URLSearchParams(await text(request)));
    const entry = { path: url.pathname, query: Object.fromEntries(url.searchParams), headers: request.headers, form };
    log.push(entry);
    await answer(entry, response);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  after(() => server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${server.address().port}`, log };
}

const api = await serve((_, response) => response.writeHead(200, CORS).end("{}"));

/** The provider's sign-in page has a link for each way in which the sign-in can end. */
function signInPage({ redirect_uri, state }) {
  const endings = {
    Allow: { code: "c0de", state },
    Deny: { error: "access_denied", error_description: "<b>No</b>", state },
    Stale: { code: "c0de", state: "other" },
  };
  const links = Object.entries(endings).map(
    ([name, query]) => `<a href="${redirect_uri}?${new URLSearchParams(query)}">${name}</a>`,
  );
  return links.join(" ");
}

const provider = await serve(({ path, query, form }, response) => {
  if (path === "/authorize") {
    const headers = { "content-type": "text/html", "cross-origin-opener-policy": "same-origin" };
    return response.writeHead(200, headers).end(signInPage(query));
  }
  if (form.scope === "moved") return response.writeHead(307, { ...CORS, location: api.url }).end();
  if (form.scope === "broken") return response.writeHead(502, CORS).end("<h1>Down</h1>");
  if (form.scope === "closed") return response.writeHead(200).end("{}");
  if (form.scope === "wrong") {
    return response.writeHead(400, CORS).end('{"error": "invalid_scope", "error_description": "<i>Unknown</i>"}');
  }
  response.writeHead(200, CORS).end(JSON.stringify({ access_token: `by-${form.grant_type}`, token_type: "Bearer" }));
});
const tokenRequests = () => provider.log.filter(({ path }) => path === "/token");

function operation(summary, more) {
  return { get: { summary, tags: ["Pens"], responses: { 200: { description: "Fine." } }, ...more } };
}

const tokenUrl = `${provider.url}/token`;
const scopes = { read: "Reads.", write: "Writes." };
const shop = project({
  "openapi.json": {
    openapi: "3.1.0",
    info: { title: "Shop", version: "1" },
    servers: [
      { url: `${api.url}/live`, description: "Live" },
      {
        url: `${api.url}/{region}/{team}`,
        description: "Sandbox",
        variables: { region: { default: "eu", enum: ["eu", "us"] }, team: { default: "demo" } },
      },
    ],
    components: {
      securitySchemes: {
        key: { type: "apiKey", in: "header", name: "X-Key" },
        app: {
          type: "oauth2",
          flows: {
            authorizationCode: { authorizationUrl: `${provider.url}/authorize?tenant=7`, tokenUrl, scopes },
            clientCredentials: { tokenUrl, scopes },
          },
        },
      },
    },
    paths: {
      "/pens": operation("List", { security: [{ key: [] }, { app: ["read"] }] }),
      "/inks": operation("Inks", { security: [{ app: ["read", "write"] }] }),
      "/files": operation("Files", { security: [{ key: [] }], servers: [{ url: `${api.url}/files` }] }),
    },
  },
});
shop.docs("build");

const host = await serve(({ path }, response) => {
  const file = `${shop.folder}/dist${path}`;
  if (!existsSync(file)) return response.writeHead(404).end();
  const policy = `default-src 'self'; connect-src 'self' ${api.url} ${provider.url}`;
  const headers = { "content-type": MEDIA_TYPES[path.split(".").at(-1)], "content-security-policy": policy };
  response.writeHead(200, headers).end(readFileSync(file));
});

async function open(t, address, options = {}) {
  api.log.length = 0;
  provider.log.length = 0;
  const context = await browser.newContext({ viewport: { width: 1440, height: 900 }, ...options });
  context.setDefaultTimeout(15_000);
  const faults = [];
  context.on("weberror", (fault) => faults.push(fault.error().message));
  t.after(async () => {
    await context.close();
    assert.deepEqual(faults, []);
  });
  const page = await context.newPage();
  await page.goto(address);
  return page;
}

/** Sends the form, and returns the path and the credentials that reached the API. */
async function sent(form) {
  const replied = form.page().waitForResponse((reply) => reply.request().method() === "GET");
  await form.getByRole("button", { name: /^Send/ }).click();
  await replied;
  const { path, headers } = api.log.at(-1);
  return [path, headers["x-key"], headers.authorization];
}

/** Starts to sign in by code, and returns the provider's tab. */
async function providerTab(form) {
  await form.getByText("Sign in to get a token").click();
  await field(form, "Client ID").fill("docs");
  const opened = form.page().context().waitForEvent("page");
  await button(form, "Sign in").click();
  return opened;
}

test("what is entered on the overview reaches each console, and only the server that it was entered for", async (t) => {
  const page = await open(t, `file://${shop.folder}/dist/index.html`);
  await button(page, "Server and credentials").click();
  const dialog = page.getByRole("dialog", { name: "Server and credentials" });
  await field(dialog, "key").fill("live-key");
  await button(dialog, "Sandbox").click();
  assert.equal(await field(dialog, "key").inputValue(), "");
  await field(dialog, "key").fill("eu-key");

  await page.goto(`file://${shop.folder}/dist/pens.html`);
  const form = await tryIt(page, "pens-list");
  assert.deepEqual(await sent(form), ["/eu/demo/pens", "eu-key", undefined]);
  await field(form, "region").selectOption("us");
  await form.getByText("for another server").filter({ visible: true }).waitFor();
  assert.deepEqual(await sent(form), ["/us/demo/pens", undefined, undefined]);
  assert.equal(await page.locator(".secret").count(), 0);
  await button(form, "Live").click();
  assert.deepEqual(await sent(form), ["/live/pens", "live-key", undefined]);
  assert.deepEqual(await sent(await tryIt(page, "pens-files")), ["/files/files", undefined, undefined]);

  await button(form, "All servers and credentials").click();
  await field(dialog, "key").fill("new-key");
  assert.equal(await field(form, "key").inputValue(), "new-key");
  await dialog.getByRole("button", { name: /^Forget/ }).click();
  assert.equal(await field(form, "key").inputValue(), "");
});

test("a server's variables and its URL follow each other", async (t) => {
  const form = await tryIt(await open(t, `${host.url}/pens.html`), "pens-list");
  await field(form, "Server").fill(`${api.url}/us/blue`);
  assert.equal(await field(form, "region").inputValue(), "us");
  assert.equal(await button(form, "Sandbox").getAttribute("aria-pressed"), "true");

  await field(form, "team").clear();
  await form.page().keyboard.type("red");
  assert.equal(await field(form, "Server").inputValue(), `${api.url}/us/red`);
  await field(form, "Server").fill(`${api.url}/mars/red`);
  assert.equal(await field(form, "region").count(), 0);
});

test("of two alternatives, only the chosen one has a field and is sent", async (t) => {
  const form = await tryIt(await open(t, `${host.url}/pens.html`), "pens-list");
  assert.equal(await field(form, "app").count(), 0);
  await field(form, "key").fill("k");
  await button(form, "app").click();
  assert.equal(await field(form, "key").count(), 0);
  assert.deepEqual(await sent(form), ["/live/pens", undefined, undefined]);

  await field(form, "app").fill("t");
  assert.deepEqual(await sent(form), ["/live/pens", undefined, "Bearer t"]);
  await button(form, "key").click();
  assert.deepEqual(await sent(form), ["/live/pens", "k", undefined]);
});

test("a sample that does not call a secret's server does not get the secret", async (t) => {
  const link = { title: "List", href: "/pens", headerSchema: { properties: { Host: { const: "other.test" } } } };
  link.headerSchema.required = ["Host"];
  const site = project({
    "docs-config.toml": `api_url = "${api.url}/v1"\nsamples = ["http"]\n[security.token]\ntype = "bearer"`,
    "schemas/pen.json": { title: "Pen", links: [link, { title: "Plain", href: "/inks" }] },
  });
  site.docs("build");
  const page = await open(t, `file://${site.folder}/dist/pen.html`);
  const form = await tryIt(page, "pen-plain");
  await field(form, "Server").fill(`${provider.url}/v2`);
  await field(form, "token").fill("s3cret");

  const masks = (id) => page.locator(`#${id} [data-tabs=language] .secret`).count();
  assert.deepEqual([await masks("pen-plain"), await masks("pen-list")], [1, 0]);
});

test("signing in by code proves its challenge, and keeps the token for the server at its start", async (t) => {
  const page = await open(t, `${host.url}/pens.html`);
  const form = await tryIt(page, "pens-inks");
  const tab = await providerTab(form);
  await button(form, "Sandbox").click();
  await tab.getByRole("link", { name: "Allow" }).click();
  await form.getByText(`You have a token for ${api.url}/live.`).waitFor();

  const { state, code_challenge, ...asked } = provider.log[0].query;
  const redirect_uri = `${host.url}/index.html`;
  assert.ok(state.length >= 32);
  assert.deepEqual(asked, {
    tenant: "7",
    response_type: "code",
    client_id: "docs",
    redirect_uri,
    scope: "read write",
    code_challenge_method: "S256",
  });
  const { code_verifier, ...traded } = tokenRequests()[0].form;
  assert.equal(createHash("sha256").update(code_verifier).digest("base64url"), code_challenge);
  assert.deepEqual(traded, { grant_type: "authorization_code", code: "c0de", redirect_uri, client_id: "docs" });

  assert.deepEqual(await sent(form), ["/eu/demo/inks", undefined, undefined]);
  await button(form, "Live").click();
  assert.deepEqual(await sent(form), ["/live/inks", undefined, "Bearer by-authorization_code"]);
});

test("an answer with another state is not used, and its code leaves the address", async (t) => {
  const form = await tryIt(await open(t, `${host.url}/pens.html`), "pens-inks");
  const tab = await providerTab(form);
  await tab.getByRole("link", { name: "Stale" }).click();
  await tab.getByText("No sign-in is waiting").waitFor();
  assert.equal(tab.url(), `${host.url}/index.html`);
  assert.deepEqual(tokenRequests(), []);
});

test("a refusal to sign in is shown as text", async (t) => {
  const form = await tryIt(await open(t, `${host.url}/pens.html`), "pens-inks");
  const tab = await providerTab(form);
  await tab.getByRole("link", { name: "Deny" }).click();
  await form.getByText("access_denied: <b>No</b>").waitFor();
  assert.deepEqual(tokenRequests(), []);
});

test("signing in by code says why it cannot work", async (t) => {
  const onFile = await tryIt(await open(t, `file://${shop.folder}/dist/pens.html`), "pens-inks");
  await onFile.getByText("Sign in to get a token").click();
  await onFile.getByText("opened from a file").waitFor();

  const page = await open(t, `${host.url}/pens.html`);
  await page.evaluate(() => delete Crypto.prototype.subtle);
  const insecure = await tryIt(page, "pens-inks");
  await insecure.getByText("Sign in to get a token").click();
  await insecure.getByText("over HTTPS or from localhost").waitFor();
});

test("a client's secret goes only to the token URL, and is not stored", async (t) => {
  const page = await open(t, `${host.url}/pens.html`);
  const form = await tryIt(page, "pens-inks");
  await form.getByText("Get a token with client credentials").click();
  await field(form, "Client ID").fill("my app");
  await field(form, "Client secret").fill("hush:ü");
  await button(form, "write").click();
  await button(form, "Get a token").click();
  await form.getByText("You have a token").waitFor();

  const [first] = tokenRequests();
  assert.deepEqual(first.form, { grant_type: "client_credentials", scope: "read" });
  assert.equal(first.headers.authorization, `Basic ${btoa("my%20app:hush%3A%C3%BC")}`);
  assert.doesNotMatch(await page.evaluate(() => JSON.stringify([sessionStorage, localStorage])), /hush/);

  await form.getByLabel("in the body").check();
  const problems = {
    wrong: "invalid_scope: <i>Unknown</i>",
    broken: "502 <h1>Down</h1>",
    moved: "answered with a redirect",
    closed: "(CORS)",
  };
  for (const [scope, problem] of Object.entries(problems)) {
    await field(form, "Scopes").fill(scope);
    await button(form, "Get a token").click();
    await form.getByText(problem).waitFor();
  }
  const last = tokenRequests().at(-1);
  assert.deepEqual([last.form.client_secret, last.headers.authorization], ["hush:ü", undefined]);
  assert.deepEqual(api.log, []);

  assert.deepEqual(await sent(form), ["/live/inks", undefined, "Bearer by-client_credentials"]);
  await button(form, "Sandbox").click();
  assert.equal(await field(form, "Client secret").inputValue(), "");
});

for (const [colorScheme, width] of [
  ["light", 1440],
  ["dark", 360],
]) {
  test(`the dialog fits ${width} px, and axe finds nothing in ${colorScheme}`, async (t) => {
    const page = await open(t, `${host.url}/index.html`, { colorScheme, viewport: { width, height: 800 } });
    assert.deepEqual(await violations(page), []);
    await button(page, "Server and credentials").click();
    const dialog = page.getByRole("dialog", { name: "Server and credentials" });
    await button(dialog, "Sandbox").click();
    await dialog.getByText("Sign in to get a token").click();
    await field(dialog, "Client ID").waitFor();

    assert.deepEqual(await violations(page), []);
    assert.ok(await dialog.evaluate((shown) => shown.scrollWidth <= shown.clientWidth));
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), width);
  });
}
