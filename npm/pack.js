// Writes two npm tarballs to DIR: the launcher, and the binary for this machine.
"use strict";
const { execFileSync } = require("node:child_process");
const fs = require("node:fs");
const { tmpdir } = require("node:os");
const path = require("node:path");
const { parseArgs } = require("node:util");
const { licences } = require("./licences.js");

const USAGE = "usage: npm/pack DIR [--target RUST_TARGET] [--binary FILE]";
/** The release workflow builds each of these. */
const PLATFORMS = ["darwin-arm64", "darwin-x64", "linux-arm64", "linux-x64", "win32-x64"];
const REPOSITORY = path.join(__dirname, "..");
const IS_WINDOWS = process.platform === "win32";

/** @typedef {import("./licences.js").Crate} Crate */

/** @param {string[]} words */
function cargo(...words) {
  return execFileSync("cargo", [...words, "--locked"], {
    cwd: REPOSITORY,
    encoding: "utf8",
    maxBuffer: Infinity,
    stdio: ["ignore", "pipe", "inherit"],
  });
}

/**
 * @param {string[]} target Cargo's arguments for it.
 * @returns {string} The path of the binary.
 */
function build(target) {
  const messages = cargo(
    "build",
    "--release",
    "--bin",
    "docs",
    "--message-format",
    "json-render-diagnostics",
    ...target,
  )
    .trim()
    .split("\n");
  return messages.map((line) => JSON.parse(line).executable).find(Boolean);
}

/**
 * The product, then the crates that go into its binary.
 * @param {string[]} target
 * @returns {Crate[]}
 */
function crates(target) {
  const used = cargo("tree", "--edges", "normal,no-proc-macro", "--prefix", "none", "--format", "{p}", ...target).split(
    "\n",
  );
  const platform = target[1] ?? "host-tuple";
  /** @type {Crate[]} */
  const all = JSON.parse(cargo("metadata", "--format-version", "1", "--filter-platform", platform)).packages;
  const named = (/** @type {string} */ line) =>
    all.find(({ name, version }) => `${line} `.startsWith(`${name} v${version} `)) ?? [];
  return [...new Set(used.flatMap(named))];
}

/**
 * @param {string} out
 * @param {object} manifest
 * @param {Record<string, string | Buffer>} files
 */
function pack(out, manifest, files) {
  const folder = fs.mkdtempSync(path.join(tmpdir(), "hyperdocs-pack-"));
  const all = {
    "package.json": `${JSON.stringify(manifest, null, 2)}\n`,
    LICENSE: fs.readFileSync(path.join(REPOSITORY, "LICENSE")),
    ...files,
  };
  for (const [name, content] of Object.entries(all)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), content, { mode: /^bin\/|\.js$/.test(name) ? 0o755 : 0o644 });
  }
  // On Windows npm is a script, which only a shell can start.
  const tarball = execFileSync("npm", ["pack", "--silent"], {
    cwd: folder,
    encoding: "utf8",
    shell: IS_WINDOWS,
  }).trim();
  fs.copyFileSync(path.join(folder, tarball), path.join(out, tarball));
  fs.rmSync(folder, { recursive: true });
  console.log(path.join(out, tarball));
}

function main() {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { target: { type: "string" }, binary: { type: "string" } },
  });
  const platform = `${process.platform}-${process.arch}`;
  if (positionals.length !== 1) throw new Error(USAGE);
  if (!PLATFORMS.includes(platform)) throw new Error(`there is no package for ${platform}`);
  const [out, target] = [path.resolve(positionals[0]), values.target ? ["--target", values.target] : []];
  const binary = path.resolve(values.binary ?? build(target));
  const [{ name, version, description, license }, ...others] = crates(target);
  fs.mkdirSync(out, { recursive: true });
  pack(
    out,
    {
      name: `${name}-${platform}`,
      version,
      description: `The binary of ${name} for ${platform}`,
      license,
      os: [process.platform],
      cpu: [process.arch],
      preferUnplugged: true,
    },
    {
      [IS_WINDOWS ? "bin/docs.exe" : "bin/docs"]: fs.readFileSync(binary),
      "THIRD-PARTY-LICENSES.md": licences(others, execFileSync(binary, ["grammar-licences"], { encoding: "utf8" })),
    },
  );
  const optionalDependencies = Object.fromEntries(PLATFORMS.map((one) => [`${name}-${one}`, version]));
  pack(
    out,
    {
      name,
      version,
      description,
      license,
      bin: { docs: "launcher.js" },
      engines: { node: ">=18" },
      optionalDependencies,
    },
    {
      "launcher.js": fs.readFileSync(path.join(__dirname, "launcher.js")),
      "README.md": fs.readFileSync(path.join(REPOSITORY, "README.md")),
    },
  );
}

try {
  main();
} catch (error) {
  console.error(`error: ${error instanceof Error ? error.message : error}`);
  process.exitCode = 1;
}
