// Writes two npm tarballs to DIR: the launcher, and the binary for this machine.
// With --for-registry it writes only a launcher, which depends on the published binaries of all platforms.
"use strict";
const { execFileSync } = require("node:child_process");
const fs = require("node:fs");
const { tmpdir } = require("node:os");
const path = require("node:path");
const { parseArgs } = require("node:util");
const { licences } = require("./licences.js");
const PLATFORMS = require("./platforms.json");

const USAGE = "usage: npm/pack DIR [--target RUST_TARGET] [--binary FILE] [--for-registry]";
const SCOPE = "@hyperdocs";
const PLATFORM = `${process.platform}-${process.arch}`;
const ELF_HEADER_BYTES = 4096;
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

/**
 * The C libraries with which a Linux binary runs. The path of its dynamic loader, near its start, tells which.
 * @param {Buffer} binary
 * @returns {string[]}
 */
function cLibraries(binary) {
  const start = binary.subarray(0, ELF_HEADER_BYTES);
  if (start.includes("/ld-linux")) return ["glibc"];
  if (start.includes("/ld-musl")) return ["musl"];
  // A static binary needs no loader.
  return ["glibc", "musl"];
}

/**
 * @param {string} out
 * @param {string} binaryPath
 * @param {Crate} product
 * @param {Crate[]} dependencies
 */
function packBinary(out, binaryPath, product, dependencies) {
  const binary = fs.readFileSync(binaryPath);
  const manifest = {
    name: `${SCOPE}/${PLATFORM}`,
    version: product.version,
    description: `The binary of ${product.name} for ${PLATFORM}`,
    license: product.license,
    os: [process.platform],
    cpu: [process.arch],
    libc: process.platform === "linux" ? cLibraries(binary) : undefined,
    preferUnplugged: true,
  };
  const grammarLicences = execFileSync(binaryPath, ["grammar-licences"], { encoding: "utf8" });
  pack(out, manifest, {
    [IS_WINDOWS ? "bin/docs.exe" : "bin/docs"]: binary,
    "THIRD-PARTY-LICENSES.md": licences(dependencies, grammarLicences),
  });
}

/**
 * @param {string} out
 * @param {Crate} product
 * @param {string[]} platforms Those that npm should look for. `npm ci` fails if one of them cannot be had.
 */
function packLauncher(out, product, platforms) {
  const manifest = {
    name: `${SCOPE}/cli`,
    version: product.version,
    description: product.description,
    license: product.license,
    bin: { docs: "launcher.js" },
    engines: { node: ">=18" },
    optionalDependencies: Object.fromEntries(platforms.map((platform) => [`${SCOPE}/${platform}`, product.version])),
  };
  pack(out, manifest, {
    "launcher.js": fs.readFileSync(path.join(__dirname, "launcher.js")),
    "platforms.json": JSON.stringify(PLATFORMS),
    "README.md": fs.readFileSync(path.join(REPOSITORY, "README.md")),
  });
}

function main() {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { target: { type: "string" }, binary: { type: "string" }, "for-registry": { type: "boolean" } },
  });
  if (positionals.length !== 1) throw new Error(USAGE);
  if (!PLATFORMS.includes(PLATFORM)) throw new Error(`there is no package for ${PLATFORM}`);

  const out = path.resolve(positionals[0]);
  const target = values.target ? ["--target", values.target] : [];
  const [product, ...dependencies] = crates(target);
  fs.mkdirSync(out, { recursive: true });

  if (values["for-registry"]) {
    packLauncher(out, product, PLATFORMS);
  } else {
    packBinary(out, path.resolve(values.binary ?? build(target)), product, dependencies);
    packLauncher(out, product, []);
  }
}

try {
  main();
} catch (error) {
  console.error(`error: ${error instanceof Error ? error.message : error}`);
  process.exitCode = 1;
}
