// Seeded random templates must print what handlebars.js prints. They leave out the differences in docs/templates.md.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import Handlebars from "handlebars";
import { project } from "./support.js";

const CASES = Number(process.env.TEMPLATE_CASES ?? 600);
const leaf = {
  a: "<A&'`=>",
  e: "",
  z: 0,
  n: 1.5,
  t: true,
  f: false,
  nil: null,
  none: [],
  s: ["u", "v"],
  "a b": "space",
  12: "twelve",
  elsewhere: "E",
  "é?": "sign",
};
const DATA = {
  ...leaf,
  o: { ...leaf, a: "inner", o: { a: "deep" } },
  list: [
    { a: "x", s: ["w"] },
    { a: "y", t: true },
  ],
  map: { k: "1", l: "2" },
};
const PARTIALS = {
  p: "[{{a}}{{k}}]",
  line: "one\n{{n}}\n",
  frame: "{{#if @partial-block}}({{> @partial-block}}){{else}}bare{{/if}}",
  slot: "{{#> in}}no{{/in}}",
  loop: "{{#with @root.o}}{{#each s as |item|}}{{> @partial-block}}{{/each}}{{/with}}",
};
const PATHS = [
  "a",
  "e",
  "z",
  "n",
  "t",
  "f",
  "nil",
  "none",
  "s",
  "o",
  "list",
  "map",
  "missing",
  "o.a",
  "o/o/a",
  "this.a",
  "./s",
  "[a b]",
  "o.[a b]",
  "s.[1]",
  "s.length",
  "elsewhere",
  "é?",
  "@root.a",
  "@root.list",
  "@index",
  "@key",
  "@first",
  "@last",
  "@../index",
];
const TEXTS = ["", "", "x", " ", "\n", "\n", "  ", "\n  ", " \n", "\t", "y\n", "\n\n", "x} ", "\\{{a}}x", "x\\\\{{a}}"];

function generator(seed) {
  const below = (count) => (((seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32) * count) | 0;
  const pick = (list) => list[below(list.length)];
  const tag = (sigil, inside) =>
    `{{${pick(["", "", "", "~"])}${sigil}${pick(["", " "])}${inside}${pick(["", " "])}${pick(["", "", "", "~"])}}}`;
  const path = (place) =>
    pick([...PATHS, ...place.names, ...(place.isInner ? [".", "this", "../a", "../s.length"] : [])]);
  const value = (place) =>
    below(6) ? path(place) : `(lookup ${path(place)} ${pick(['"a"', "'a b'", "1", "@index"])})`;
  const otherwise = (place) => (below(2) ? "" : tag("", "else") + body(place));
  const block = (sigil, name, rest, inner, place) =>
    tag(sigil, name + rest) + body(inner) + (sigil === "^" ? "" : otherwise(place)) + tag("/", name);
  const anywhere = (place) => ({ ...place, isInner: false });
  const simple = [
    (place) => tag("", path(place)),
    (place) => tag("&", path(place)),
    (place) => `{{${pick(["", "~"])}{${path(place)}}${pick(["", "~"])}}}`,
    () => tag("", pick(['"a b"', "12", "'a'", "true"])),
    (place) => tag("", `lookup ${value(place)} "a"`),
    () => pick([tag("!", "a {{ b"), `{{${pick(["", "~"])}!-- }} --${pick(["", "~"])}}}`]),
    (place) =>
      tag(">", pick(["p", '"p"', "[p]", "line", "frame", "p o", `p k=${value(place)}`, 'p o a="say \\"b\\""'])),
  ];
  const nested = [
    (place) =>
      block(
        "#",
        pick(["if", "unless"]),
        ` ${value(place)}${pick(["", "", " includeZero=true", " includeZero=t"])}`,
        place,
        place,
      ),
    (place) =>
      block(
        "#",
        "each",
        ` ${pick(["@root.list", "@root.map", "@root.none"])}`,
        { ...place, isInner: place.isTop, isTop: false },
        place,
      ),
    (place) =>
      block(
        "#",
        "each",
        ` ${pick(["s", "list", "a"])} as |item at|`,
        { ...anywhere(place), isTop: false, names: ["item", "item.a", "at"] },
        place,
      ),
    (place) =>
      block("#", "with", ` ${pick(["o", "z", "e", "none", "missing"])}`, { ...anywhere(place), isTop: false }, place),
    (place) =>
      block(
        pick(["#", "^"]),
        pick(["t", "f", "e", "z", "s", "o", "o.o", "none", "nil", "@last", "[a b]"]),
        "",
        { ...anywhere(place), isTop: false },
        { ...anywhere(place), isTop: false },
      ),
    (place) =>
      `{{#if ${value(place)}}}1{{else if ${value(place)}}}2{{else each s}}{{.}}{{^}}4{{/if}}.{{^s}}5{{else}}{{.}}{{/s}}.`,
    (place) =>
      ["frame", "absent"].map(
        (name) =>
          tag("#>", name) +
          pick(TEXTS) +
          "c" +
          tag("", path(anywhere(place)).replace("@../", "@")) +
          pick(TEXTS) +
          tag("/", name),
      )[below(2)],
    () => `{{#each @root.list as |item|}}{{#> loop}}{{${pick(["item.a", "../a", ".", "@index"])}}}{{/loop}}{{/each}}`,
    () =>
      `{{#> slot}}{{#*inline "in"}}{{a}}{{/inline}}{{/slot}}{{> late}}${pick(TEXTS)}{{#*inline "late"}}L{{/inline}}`,
  ];
  function body(place) {
    const part = () => pick(place.depth < 3 && below(2) ? nested : simple)({ ...place, depth: place.depth + 1 });
    return pick(TEXTS) + Array.from({ length: below(3) + Number(!place.depth) }, () => part() + pick(TEXTS)).join("");
  }
  return () => body({ depth: 0, names: [], isTop: true });
}

test(`${CASES} random templates print what handlebars.js prints`, () => {
  const templates = Array.from({ length: CASES }, generator(20250314));
  const files = { ...PARTIALS, ...Object.fromEntries(templates.map((text, at) => [`case${at}`, text])) };
  const pages = Object.fromEntries(templates.map((_, at) => [`case${at}`, "*"]));
  const site = project({
    "s.json": { title: "Thing", links: [{ href: "/things" }] },
    "package.json": { "json-schema-docs": { schemas: ["s.json"], templates: ["t"], templateOptions: DATA, pages } },
    ...Object.fromEntries(Object.entries(files).map(([name, text]) => [`t/${name}.hbs`, text])),
  });
  site.docs("build");
  const wrong = templates.flatMap((template, at) => {
    const expected = Handlebars.compile(template, { preventIndent: true })(DATA, { partials: PARTIALS });
    const printed = readFileSync(`${site.folder}/dist/case${at}.html`, "utf8");
    return printed === expected ? [] : [{ template, expected, printed }];
  });
  assert.deepEqual(
    wrong.sort((a, b) => a.template.length - b.template.length).slice(0, 5),
    [],
    `${wrong.length} differ`,
  );
});
