// The licence texts that must go with the binary.
"use strict";
const fs = require("node:fs");
const path = require("node:path");

/** @typedef {{name: string, version: string, description: string, license: string | null, manifest_path: string}} Crate */

const IS_A_LICENCE = /(^|[\\/])(licen[cs]e|copying|notice|unlicense)[^\\/]*$/i;

/** @param {Crate} crate */
function textsOf({ manifest_path }) {
  const folder = path.dirname(manifest_path);
  const files = fs
    .readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((name) => IS_A_LICENCE.test(name))
    .map((name) => path.join(folder, name));
  return files
    .filter((file) => fs.statSync(file).isFile())
    .sort()
    .map((file) => fs.readFileSync(file, "utf8").trim());
}

/**
 * Each text once, under the crates that have it.
 * @param {Crate[]} crates
 * @param {string} ofGrammars Those of the syntax grammars, as Markdown.
 */
function licences(crates, ofGrammars) {
  /** @type {Map<string, string[]>} */
  const holders = new Map();
  for (const crate of crates) {
    const texts = textsOf(crate);
    for (const text of texts.length ? texts : [`Its package has no licence file, and states ${crate.license}.`]) {
      holders.set(text, [...(holders.get(text) ?? []), `${crate.name} ${crate.version}`]);
    }
  }
  return (
    [
      "# Third-party licences",
      ...[...holders].map(([text, names]) => `## ${[...new Set(names)].join(", ")}\n\n${text}`),
      "# Syntax grammars",
      ofGrammars,
    ].join("\n\n") + "\n"
  );
}

module.exports = { licences };
