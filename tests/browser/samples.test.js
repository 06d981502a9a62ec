// Each sample runs in its own language against a recorder on loopback, and the same request must arrive.
import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { createServer } from "node:http";
import { connect } from "node:net";
import { after, before, test } from "node:test";
import { promisify } from "node:util";
import { project } from "./support.js";

const AWKWARD = "@it's \"é語🚲\" $(touch x) `y` \\n & = + % ;type=a <b> !";
const FORM = { note: AWKWARD, lines: "a\r\nb", "tags[]": ["x", "y"] };
const JSON_BODY = { note: `${AWKWARD}\n\0`, on: true, none: null, list: [1.5, {}] };
const form = (example) => ({ type: "object", example });
const hrefSchema = { properties: { key: { example: AWKWARD }, q: { example: AWKWARD } } };
const link = (title, rest) => ({ title, href: "/things/{key}{?q}", method: "POST", hrefSchema, http_header: { "X-Note": AWKWARD, "X-Empty": "" }, ...rest });
const pairs = Object.entries(FORM).flatMap(([name, value]) => [value].flat().map((one) => [name, one]));

const CASES = [
  [link("get", { method: "GET" }), (body) => body.text(), ""],
  [link("head", { method: "HEAD" }), (body) => body.text(), ""],
  [link("json", { method: "PATCH", schema: form(JSON_BODY) }), (body) => body.json(), JSON_BODY],
  [link("big number", { schema: form({ id: "BIG" }) }), async (body) => (await body.text()).replace(/\s/g, ""), '{"id":18446744073709551617}'],
  [link("form", { method: "PUT", encType: "application/x-www-form-urlencoded", schema: form(FORM) }), async (body) => [...(await body.formData())], pairs],
  [link("multipart", { encType: "multipart/form-data", schema: form(FORM) }), async (body) => [...(await body.formData())], pairs],
  [link("text", { method: "DELETE", encType: "text/plain", schema: { example: `${AWKWARD}\r\n` } }), (body) => body.text(), `${AWKWARD}\r\n`],
  [link("upload", { encType: "multipart/form-data", schema: { properties: { scan: { format: "binary" } } } }), async (body) => (await body.formData()).get("scan").text(), "(file contents)"],
];

const api = project({
  "schemas/a.json": JSON.stringify({ title: "Thing", links: CASES.map(([one]) => one) }).replace('"BIG"', "18446744073709551617"),
  "upload.bin": "(file contents)",
});
let arrived, endpoints;
const recorder = createServer(async (request, response) => {
  const chunks = [];
  for await (const chunk of request) chunks.push(chunk);
  arrived = { request, body: Buffer.concat(chunks) };
  response.writeHead(204, { Connection: "close" }).end();
});

const run = (program, ...words) => promisify(execFile)(program, words, { cwd: api.folder, env: { ...process.env, no_proxy: "*", NO_PROXY: "*" }, timeout: 60_000 });
const RUNNERS = {
  curl: (code) => run("sh", "-c", code),
  javascript: (code) => run(process.execPath, "--input-type=module", "--eval", code),
  python: (code) => run(process.env.PYTHON ?? "python3", "-c", code),
  http: (code) =>
    new Promise((done, fail) => {
      const [head, ...body] = code.split("\n\n");
      connect(recorder.address().port, "127.0.0.1").on("close", done).on("error", fail).resume().write(`${head.replaceAll("\n", "\r\n")}\r\n\r\n${body.join("\n\n")}`);
    }),
};

before(async () => {
  await new Promise((ready) => recorder.listen(0, "127.0.0.1", ready));
  endpoints = JSON.parse(api.docs("model", "--api-url", `http://127.0.0.1:${recorder.address().port}/v1`)).sections[0].endpoints;
});
after(() => recorder.close());

CASES.forEach(([{ title, method }, read, expected], position) => {
  for (const [language, send] of Object.entries(RUNNERS)) {
    test(`${title} in ${language}`, async () => {
      arrived = undefined;
      await send(endpoints[position].samples.find((sample) => sample.language === language).code);
      const { request, body } = arrived;
      const url = new URL(request.url, "http://recorder");
      assert.deepEqual([request.method, url.pathname.split("/").map(decodeURIComponent), [...url.searchParams]], [method, ["", "v1", "things", AWKWARD], [["q", AWKWARD]]]);
      assert.deepEqual([Buffer.from(request.headers["x-note"], "latin1").toString(), request.headers["x-empty"]], [AWKWARD, ""]);
      assert.equal(request.headers["content-type"]?.split(";")[0] ?? null, endpoints[position].request.media_type);
      assert.deepEqual(await read(new Response(body, { headers: { "Content-Type": request.headers["content-type"] ?? "" } })), expected);
    });
  }
});
