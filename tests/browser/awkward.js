// An API with a request of every awkward kind, and what each must send.
import { writeFileSync } from "node:fs";
import path from "node:path";
import { exactJson } from "./recorder.js";
import { project } from "./support.js";

const AWKWARD = '@it\'s "é語🚲" $(touch x) `y` ${z} #{z} #$z \\n \\u0041 """ & = + % ;type=a <b> ?> !';
const LINES = `${AWKWARD}\n  two \r\n\n\tJSON\n\0\x1b\x7f\u0085\u2028\ufeff\\`;
const FILE = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));
export const NOTHING = Buffer.alloc(0);

const form = (example) => ({ encType: "application/x-www-form-urlencoded", schema: { type: "object", example } });
const multipart = (properties) => ({
  encType: "multipart/form-data",
  schema: { properties, required: Object.keys(properties) },
});
const part = (name, text, type) => [
  `Content-Disposition: form-data; name="${name}"${type ? `\r\nContent-Type: ${type}` : ""}`,
  Buffer.from(text),
];
const filePart = (name, file, type) => [
  `Content-Disposition: form-data; name="${name}"; filename="${file}"\r\nContent-Type: ${type}`,
  FILE,
];
const text = (example, link) => ({
  link: { encType: "text/plain", schema: { example }, ...link },
  body: Buffer.from(example),
});
// The example stays text until it is in the file, so that no number is rounded.
const json = (source, link) => ({
  link: { schema: { example: `RAW${Buffer.from(source).toString("hex")}` }, ...link },
  body: exactJson(source),
});
const PICTURE = { type: "string", contentMediaType: "image/png" };
const BYTES = { type: "string", format: "binary" };

const cases = (HOST) => ({
  "a URL with any text": {
    link: {
      method: "GET",
      href: "/things/{key}{?q}",
      hrefSchema: { properties: { key: { example: AWKWARD }, q: { example: AWKWARD } } },
    },
    target: [["", "v1", "things", AWKWARD], [["q", AWKWARD]]],
  },
  "a URL with credentials, dots and a fragment": {
    link: { method: "GET", href: `http://ann:p%40ss@${HOST}/a/../b[1]/c|d/%7e%2f?e[f]=100%&g='h'#top` },
    target: [
      ["", "b[1]", "c|d", "~/"],
      [
        ["e[f]", "100%"],
        ["g", "'h'"],
      ],
    ],
    headers: { authorization: `Basic ${btoa("ann:p@ss")}` },
  },
  "a URL with escaped dots": { link: { method: "GET", href: "/a/%2E%2E/b" }, target: [["", "v1", "a", "..", "b"], []] },
  "every style": {
    link: {
      method: "GET",
      href: "/things{/route*}/{ids}{.kinds*}{;at*}{?tags*,pick,where*}",
      hrefSchema: {
        properties: {
          route: { example: ["a b", "c"] },
          ids: { example: [1, 2] },
          kinds: { example: ["x", "y"] },
          at: { example: { row: 1 } },
          tags: { items: { enum: ["a,b", "é", "c"] }, example: ["é", "a,b"] },
          pick: { style: "pipeDelimited", example: ["p", "q"] },
          where: { style: "deepObject", example: { size: { over: 3 }, list: [{ a: true }] } },
        },
      },
    },
    target: [
      ["", "v1", "things", "a b", "c", "1,2.x.y;row=1"],
      [
        ["tags", "é"],
        ["tags", "a,b"],
        ["pick", "p|q"],
        ["where[size][over]", "3"],
        ["where[list][0][a]", "true"],
      ],
    ],
  },
  HEAD: { link: { method: "HEAD" } },
  PURGE: { link: { method: "PURGE" } },
  TRACE: { link: { method: "TRACE" } },
  "a POST without a body": {
    link: { http_header: { "X-Empty": "", "X-Note": 'it\'s "$a" #{b} \\' } },
    headers: { "x-empty": "", "x-note": 'it\'s "$a" #{b} \\' },
  },
  "a header outside ASCII": {
    ...json('{"a": "é"}', { http_header: { "X-Note": AWKWARD, "X-Empty": "" } }),
    headers: { "x-note": AWKWARD, "x-empty": "" },
  },
  "a POST with no body": { link: {} },
  "a PATCH with no body that fetch refuses": {
    link: { method: "PATCH", http_header: { Host: "shop.example", "Accept-Encoding": "gzip" } },
    headers: { host: "shop.example", "accept-encoding": "gzip" },
  },
  "a compressed reply": {
    link: { method: "PUT", http_header: { "Accept-Encoding": "br, gzip, deflate" } },
    headers: { "accept-encoding": "gzip" },
  },
  "a restricted header": {
    ...json('{"a": "é"}', { method: "DELETE", http_header: { Host: "shop.example" } }),
    headers: { host: "shop.example" },
  },
  JSON: json(
    JSON.stringify({
      note: LINES,
      [AWKWARD]: true,
      none: null,
      list: [1.5, -2, 0.1 + 0.2, 1e-7, {}, [], { 0: "a", 1: "b" }],
    }),
    { method: "PATCH" },
  ),
  "JSON with a huge number": json('{"id": 18446744073709551617, "next": 9007199254740993}'),
  "JSON with long numbers": json(
    `{"pi": 3.14159265358979323846, "far": 1e400, "near": 1e-400, "note": ${JSON.stringify(LINES)}}`,
  ),
  "deep JSON": json(`${"[".repeat(55)}1${"]".repeat(55)}`),
  "JSON that is one string": json(JSON.stringify(AWKWARD)),
  "long JSON": json(JSON.stringify({ note: "語".repeat(50_000) })),
  "a form": {
    link: { method: "PUT", ...form({ z: AWKWARD, lines: "a\r\nb", a: "" }) },
    body: [
      ["z", AWKWARD],
      ["lines", "a\r\nb"],
      ["a", ""],
    ],
  },
  "a form with a repeated name": {
    link: form({ "tags[]": ["x", "y"] }),
    body: [
      ["tags[]", "x"],
      ["tags[]", "y"],
    ],
  },
  "multipart with files": {
    link: multipart({ note: { const: AWKWARD }, scan: BYTES, photo: PICTURE }),
    body: [
      part("note", AWKWARD),
      filePart("scan", "upload.bin", "application/octet-stream"),
      filePart("photo", "upload.png", "image/png"),
    ],
  },
  "multipart with a typed part": {
    link: multipart({
      meta: { type: "object", example: { a: AWKWARD }, contentMediaType: "application/json" },
      lines: { const: "a\nb" },
      photo: PICTURE,
    }),
    body: [
      part("meta", JSON.stringify({ a: AWKWARD }), "application/json"),
      part("lines", "a\nb"),
      filePart("photo", "upload.png", "image/png"),
    ],
  },
  "multipart with odd names": {
    link: multipart({ 'a="é"': { const: LINES }, scan: BYTES }),
    body: [part("a=%22é%22", LINES), filePart("scan", "upload.bin", "application/octet-stream")],
  },
  "text of one line": text(AWKWARD),
  "text of several lines": text("a\n\n  b\n"),
  "any text on DELETE": text(LINES, { method: "DELETE" }),
  "JSON lines": {
    link: { encType: "application/x-ndjson", schema: { type: "array", example: [{ a: "é" }, {}] } },
    body: Buffer.from('{"a":"é"}\n{}\n'),
  },
  "a binary file": {
    link: { method: "PUT", encType: "application/pdf", schema: BYTES },
    body: FILE,
    headers: { "content-type": "application/pdf" },
  },
});

export function awkwardApi(HOST) {
  const CASES = cases(HOST);
  const links = Object.entries(CASES).map(([title, { link }], at) => ({
    title,
    href: `/things/${at}`,
    method: "POST",
    ...link,
  }));
  const api = project({
    "schemas/a.json": JSON.stringify({ title: "Thing", links }).replace(/"RAW(\w+)"/g, (_, hex) =>
      Buffer.from(hex, "hex").toString(),
    ),
    "docs-config.toml": `samples = "all"\napi_url = "http://${HOST}/v1"`,
  });
  for (const name of ["upload.bin", "upload.png", "upload.pdf"]) writeFileSync(path.join(api.folder, name), FILE);
  return { api, links, CASES };
}
