// The console's check and the mock's validator say the same of the same requests.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import vm from "node:vm";
import { DOCS, project, REPOSITORY } from "./support.js";

const RANDOM_SCHEMAS = 150;
const VALUES_FOR_EACH_SCHEMA = 8;
const NAMES = ["a", "b", "kind", "x-1"];
const TYPES = ["object", "array", "string", "number", "integer", "boolean", "null"];
const SCALARS = [null, true, 0, 1, 2, 7, -3, 0.07, 1.5, "", "a", "abc", "😀é", "2025-13-45", "2024-02-29"];

let seed = 29;
function below(limit) {
  seed = (Math.imul(seed, 1103515245) + 12345) >>> 0;
  return (seed >>> 16) % limit;
}
const pick = (list) => list[below(list.length)];
const several = (make, most) => Array.from({ length: 1 + below(most) }, make);

function randomValue(depth) {
  const kind = depth > 0 ? below(4) : 0;
  if (kind <= 1) return pick(SCALARS);
  if (kind === 2) return several(() => randomValue(depth - 1), 4).slice(1);
  return Object.fromEntries(several(() => [pick(NAMES), randomValue(depth - 1)], 4).slice(1));
}

const PLAIN_KEYWORDS = [
  () => ({ type: pick(TYPES) }),
  () => ({ type: [...new Set(several(() => pick(TYPES), 3))] }),
  () => ({ enum: [...new Set(several(() => pick(SCALARS), 3))] }),
  () => ({ const: randomValue(1) }),
  () => ({ [pick(["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum"])]: pick([0, 1, 1.5]) }),
  () => ({ multipleOf: pick([0.01, 0.5, 2]) }),
  () => ({
    [pick(["minLength", "maxLength", "minItems", "maxItems", "minProperties", "maxProperties"])]: 1 + below(2),
  }),
  () => ({ pattern: pick(["^a", "^.{2}$", "\\d"]) }),
  () => ({ format: "date" }),
  () => ({ uniqueItems: true }),
  () => ({ required: [pick(NAMES)] }),
  () => ({ dependentRequired: { a: ["b"] } }),
  () => ({ [pick(["additionalProperties", "unevaluatedProperties", "unevaluatedItems"])]: false }),
];
const NESTING_KEYWORDS = [
  (inner) => ({ properties: Object.fromEntries(several(() => [pick(NAMES), inner()], 3)) }),
  (inner) => ({ patternProperties: { "^x-": inner() } }),
  (inner) => ({ [pick(["additionalProperties", "propertyNames", "items", "contains", "not"])]: inner() }),
  (inner) => ({ contains: inner(), minContains: below(3), maxContains: 2 }),
  (inner) => ({ [pick(["allOf", "anyOf", "oneOf", "prefixItems"])]: several(inner, 3) }),
  (inner) => ({ [pick(["anyOf", "oneOf"])]: [inner(), inner()] }),
  (inner) => ({ if: inner(), then: inner(), else: inner() }),
  (inner) => ({ dependentSchemas: { a: inner() } }),
];

function randomSchema(depth) {
  const keywords = () => {
    if (depth > 0 && below(2)) return pick(NESTING_KEYWORDS)(() => randomSchema(depth - 1));
    return pick(PLAIN_KEYWORDS)();
  };
  return Object.assign({}, ...several(keywords, 3));
}

/** Returns `text`, and copies of it with one character changed, added or taken out. */
function withSlips(text) {
  const slips = Array.from({ length: 20 }, () => {
    const at = below(text.length);
    return text.slice(0, at) + pick(["", ..."01369:.-+ Zaf@"]) + text.slice(at + below(2));
  });
  return [text, ...slips].map((slip) => JSON.stringify(slip));
}

const FORMAT_EXAMPLES = {
  date: ["2025-13-45", "2024-02-29", "1900-02-29", "0000-12-31"],
  "date-time": ["1998-12-31T15:59:60.1-08:00", "2024-04-30 10:00:00 UTC"],
  time: ["23:59:60Z", "10:00:00+0100"],
  uuid: ["5c1f7a52-8e0b-4d6a-9b3e-2f4a6c8d0e17"],
  email: ["a@b"],
  ipv4: ["10.0.255.1"],
  ipv6: ["::1", "1:2:3:4:5:6:7:8", "1:2:3:4:5:6::", "::ffff:1.2.3.4"],
  uri: ["a+b:c"],
};

/** Each case is a schema as text, so that its numbers keep their digits, and the values to try as text. */
function allCases() {
  const cases = [
    ['{"maximum": 9223372036854775807}', ["9223372036854775807", "9223372036854775808", "1e999", "-1e999"]],
    ['{"type": "integer", "multipleOf": 3}', ["1.0", "3e30", "1e308", "3.0000000000000000001", "-0"]],
    ['{"multipleOf": 0.01}', ["0.07", "0.075", "1e-9", "19.99"]],
    [
      '{"uniqueItems": true}',
      ["[1, 1.0]", "[18446744073709551616, 18446744073709551617]", '[{"a":1,"b":2},{"b":2,"a":1}]'],
    ],
    [JSON.stringify({ pattern: "\\A[[:alpha:]]+\\z" }), ['"ab"', '"a1"']],
    ['{"required": ["constructor"], "additionalProperties": false}', ["{}", '{"__proto__": 1}']],
  ];
  for (const [format, examples] of Object.entries(FORMAT_EXAMPLES)) {
    cases.push([JSON.stringify({ format }), examples.flatMap(withSlips)]);
  }
  for (let count = 0; count < RANDOM_SCHEMAS; count++) {
    const values = Array.from({ length: VALUES_FOR_EACH_SCHEMA }, () => JSON.stringify(randomValue(2)));
    cases.push([JSON.stringify(randomSchema(2)), values]);
  }
  return cases;
}

/** Builds `site`, and returns its calls and the console's `problemsOf`. */
function consoleCheckOf(site) {
  site.docs("build");
  const context = vm.createContext({ window: {}, chosenServer: () => "", chosenWay: () => [] });
  vm.runInContext(readFileSync(path.join(site.folder, "dist/console-data.js"), "utf8"), context);
  context.api = context.window.hyperdocsConsole;
  context.say = (key, ...words) => {
    let next = 0;
    return context.api.labels[key].replace(/\{(\d*)\}/g, (_, number) => words[number ? number - 1 : next++]);
  };

  const folder = path.join(REPOSITORY, "themes/default/console");
  for (const name of readdirSync(folder)) {
    if (/-(check|formats|json|keywords|meant-choice|rules)\.js$/.test(name)) {
      vm.runInContext(readFileSync(path.join(folder, name), "utf8"), context);
    }
  }
  const problemsOf = (call, filled) => [
    ...context.problemsOf(call, { parameters: [], members: [], body: null, ...filled }),
  ];
  return { calls: context.api.endpoints, problemsOf };
}

/** Starts the mock, and returns a function that gives the problems of a request, without their code spans. */
async function mockCheckOf(t, site) {
  const child = spawn(DOCS, ["mock", "--port", "0"], { cwd: site.folder });
  t.after(() => child.kill());
  let address;
  while (!address) address = /http:\/\/127\S+/.exec((await once(child.stderr, "data"))[0])?.[0];
  child.stderr.resume();
  child.stdout.resume();

  return async (target, request) => {
    const reply = await fetch(new URL(target, address), request);
    const text = await reply.text();
    assert.ok(reply.ok || reply.status === 422, text);
    return reply.ok ? [] : JSON.parse(text).errors.map(({ message }) => message.replaceAll("`", ""));
  };
}

const sortedWords = (problems) => problems.map((problem) => problem.replaceAll('"', "")).sort();

test("the console and the mock find the same problems in a body", async (t) => {
  const cases = allCases();
  const properties = cases.map(([schema], position) => `"p${position}": ${schema}`);
  const site = project({
    "schemas/thing.json": `{"$schema": "https://json-schema.org/draft/2020-12/schema", "title": "Thing", "links": [
      {"title": "Add", "method": "POST", "href": "/things", "schema": {"example": {}, "properties": {${properties}}}}]}`,
  });
  const { calls, problemsOf } = consoleCheckOf(site);
  const askMock = await mockCheckOf(t, site);

  const differences = [];
  const verdicts = { valid: 0, invalid: 0 };
  for (const [position, [schema, values]] of cases.entries()) {
    for (const value of values) {
      const body = `{"p${position}": ${value}}`;
      const headers = { "Content-Type": "application/json" };
      const ofMock = sortedWords(await askMock("/things", { method: "POST", headers, body }));
      const ofConsole = sortedWords(problemsOf(calls["thing-add"], { body }));
      if (String(ofMock) !== String(ofConsole)) differences.push({ schema, value, ofMock, ofConsole });
      verdicts[ofMock.length ? "invalid" : "valid"]++;
    }
  }
  assert.deepEqual(differences.slice(0, 5), []);
  assert.ok(verdicts.valid > 300 && verdicts.invalid > 300, JSON.stringify(verdicts));
});

test("they agree on a query, a form and a merge patch", async (t) => {
  const pair = {
    properties: { from: { type: "string", format: "date" }, count: { type: "integer", minimum: 1 } },
    dependentRequired: { from: ["count"] },
    minProperties: 1,
  };
  const patched = {
    properties: { name: { type: "string" }, size: { type: "integer" }, tags: { items: { type: "string" } } },
  };
  const site = project({
    "schemas/thing.json": {
      title: "Thing",
      links: [
        { title: "Find", method: "GET", href: "/things", schema: pair },
        { title: "Add", method: "POST", href: "/things", encType: "application/x-www-form-urlencoded", schema: pair },
        { title: "Edit", method: "PATCH", href: "/things", encType: "application/merge-patch+json", schema: patched },
      ],
    },
  });
  const { calls, problemsOf } = consoleCheckOf(site);
  const askMock = await mockCheckOf(t, site);

  for (const values of [
    { from: "2025-13-45", count: "0" },
    { from: "2025-01-01" },
    { count: "x" },
    { count: "2" },
    {},
  ]) {
    const pairs = new URLSearchParams(values);
    const contents = (controls) => controls.map(({ name }) => values[name] ?? null);
    const inQuery = problemsOf(calls["thing-find"], { parameters: contents(calls["thing-find"].parameters) });
    assert.deepEqual(inQuery.sort(), (await askMock(`/things?${pairs}`)).sort());

    if (pairs.size === 0) continue;
    const inForm = problemsOf(calls["thing-add"], { members: contents(calls["thing-add"].body.members) });
    assert.deepEqual(inForm.sort(), (await askMock("/things", { method: "POST", body: pairs })).sort());
  }

  const body = '{"name": null, "size": "big", "tags": [null]}';
  const headers = { "Content-Type": "application/merge-patch+json" };
  const inPatch = problemsOf(calls["thing-edit"], { body });
  assert.deepEqual(inPatch, await askMock("/things", { method: "PATCH", headers, body }));
  assert.equal(inPatch.length, 2);
});

test("a translation of a general label also words the problems that have a label of their own", () => {
  const site = project({
    "docs-config.toml": '[labels]\nconsole_maxLength = "{1}: höchstens {2} Zeichen."',
    "schemas/thing.json": {
      title: "Thing",
      links: [{ title: "Add", method: "POST", href: "/things", schema: { properties: { name: { maxLength: 1 } } } }],
    },
  });
  const { calls, problemsOf } = consoleCheckOf(site);
  assert.deepEqual(problemsOf(calls["thing-add"], { body: '{"name": "ab"}' }), ["name: höchstens 1 Zeichen."]);
});
