#!/usr/bin/env node
// The `docs` command of the npm package. It runs the binary of the package for this platform.
"use strict";
const { spawn } = require("node:child_process");
const { readFileSync } = require("node:fs");
const path = require("node:path");

const IS_WINDOWS = process.platform === "win32";
/** @type {NodeJS.Signals[]} */
const SIGNALS = IS_WINDOWS ? ["SIGINT", "SIGBREAK"] : ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"];

/**
 * @param {string} message
 * @returns {never}
 */
function fail(message) {
  console.error(`error: ${message}`);
  process.exit(1);
}

function findBinary() {
  /** @type {{name: string, optionalDependencies: Record<string, string>}} */
  const { name, optionalDependencies } = JSON.parse(readFileSync(path.join(__dirname, "package.json"), "utf8"));
  const platform = `${process.platform}-${process.arch}`;
  const supported = Object.keys(optionalDependencies).map((one) => one.slice(name.length + 1));
  if (!supported.includes(platform))
    fail(
      `${name} has no binary for ${platform}, only for ${supported.join(", ")}. Build it with Rust's \`cargo install\`.`,
    );
  try {
    return require.resolve(`${name}-${platform}/bin/${IS_WINDOWS ? "docs.exe" : "docs"}`);
  } catch {
    return fail(
      `the package ${name}-${platform} is not installed. Install ${name} again on this machine, without \`--omit=optional\`.`,
    );
  }
}

const binary = findBinary();
const child = spawn(binary, process.argv.slice(2), { stdio: "inherit" });
// On Windows the console signals the child itself, and `kill` would not let it finish.
for (const signal of SIGNALS) process.on(signal, () => IS_WINDOWS || child.kill(signal));
child.on("error", (error) => fail(`cannot run ${binary}: ${error.message}`));
child.on("exit", (status, signal) => {
  process.exitCode = status ?? 1;
  if (!signal) return;
  process.removeAllListeners(signal);
  process.kill(process.pid, signal);
});
