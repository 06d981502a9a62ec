#!/usr/bin/env node
// The `docs` command of the npm package. It runs the binary of the package for this platform.
"use strict";
const { spawn } = require("node:child_process");
const { existsSync } = require("node:fs");
const PLATFORMS = require("./platforms.json");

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

/** @returns {string} The path of the binary. */
function findBinary() {
  const platform = `${process.platform}-${process.arch}`;
  if (!PLATFORMS.includes(platform)) {
    fail(
      `hyperdocs has no binary for ${platform}, only for ${PLATFORMS.join(", ")}. ` +
        "Build it with Rust's `cargo install`.",
    );
  }

  const name = `@hyperdocs/${platform}`;
  try {
    return require.resolve(`${name}/bin/${IS_WINDOWS ? "docs.exe" : "docs"}`);
  } catch {
    return fail(
      `the package ${name} is not installed. Install its tarball beside @hyperdocs/cli, ` +
        "or run `npm install` again on this machine, without `--omit=optional`.",
    );
  }
}

/**
 * @param {string} binary
 * @param {NodeJS.ErrnoException} error
 */
function failToStart(binary, error) {
  // The system says "no such file" also when the file is there and its dynamic loader is not.
  if (error.code === "ENOENT" && existsSync(binary)) {
    fail(
      `cannot run ${binary}: this system lacks the dynamic loader that the binary was built for. ` +
        "A binary for glibc does not run on Alpine or NixOS. Pack one with a musl `--target`, which needs no loader.",
    );
  }
  fail(`cannot run ${binary}: ${error.message}`);
}

const binary = findBinary();
const child = spawn(binary, process.argv.slice(2), { stdio: "inherit" });

for (const signal of SIGNALS) {
  process.on(signal, () => {
    // On Windows the console signals the child itself, and `kill` would not let it finish.
    if (!IS_WINDOWS) child.kill(signal);
  });
}
child.on("error", (error) => failToStart(binary, error));
child.on("exit", (status, signal) => {
  process.exitCode = status ?? 1;
  if (signal) {
    // End by the same signal, so that the shell sees what happened to the binary.
    process.removeAllListeners(signal);
    process.kill(process.pid, signal);
  }
});
