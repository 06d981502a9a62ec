// The npm packages, installed without the network and far from the checkout.
import assert from "node:assert/strict";
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync, renameSync, writeFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { DOCS, project, REPOSITORY } from "./support.js";

const [packed, site] = [project(), project({ "package.json": {} })];
const tarballs = execFileSync(path.join(REPOSITORY, "npm/pack"), [packed.folder, "--binary", DOCS], {
  encoding: "utf8",
})
  .trim()
  .split("\n");

/** Runs npm in the site's folder, with an empty cache of its own. */
function npm(command, ...words) {
  const cache = path.join(packed.folder, `cache-${command}`);
  execFileSync("npm", [command, "--offline", "--no-audit", "--cache", cache, ...words], { cwd: site.folder });
}

// Every test runs on what `npm ci` has installed from the lock file.
npm("install", "--save-dev", ...tarballs);
npm("ci");

const launcher = path.join(site.folder, "node_modules/.bin/docs");
const ofThePlatform = path.join(site.folder, `node_modules/@hyperdocs/${process.platform}-${process.arch}`);
const docs = (...words) => spawnSync(launcher, words, { cwd: site.folder, encoding: "utf8" });

test("it starts a project and builds it, and passes on arguments and the exit status", () => {
  assert.deepEqual(
    [
      docs("init").status,
      docs("build", "--strict", "--out", "a b'$c").status,
      docs("check", "none").status,
      docs("--odd").status,
    ],
    [0, 0, 1, 2],
  );
  assert.match(readFileSync(path.join(site.folder, "a b'$c/note.html"), "utf8"), /Create a note/);
});

test("no package runs a script, and the binary comes with its licences", () => {
  for (const folder of [ofThePlatform, path.join(site.folder, "node_modules/@hyperdocs/cli")])
    assert.equal(JSON.parse(readFileSync(path.join(folder, "package.json"))).scripts, undefined);
  assert.match(
    readFileSync(path.join(ofThePlatform, "THIRD-PARTY-LICENSES.md"), "utf8"),
    /tiny_http \d[^]*# Syntax grammars[^]*Copyright/,
  );
});

test("a signal reaches the binary, and one that ends the binary ends the launcher", async () => {
  for (const [signal, wanted] of [
    ["SIGTERM", [0, null]],
    ["SIGQUIT", [null, "SIGQUIT"]],
  ]) {
    const watch = spawn("sh", ["-c", 'ulimit -c 0; exec "$0" watch --port 0', launcher], { cwd: site.folder });
    const [url] = /http:\S+/.exec((await once(watch.stderr, "data"))[0]);
    watch.kill(signal);
    assert.deepEqual(await once(watch, "exit"), wanted);
    await assert.rejects(fetch(url));
  }
});

test("the binary's package states the C library that it needs", () => {
  const { libc } = JSON.parse(readFileSync(path.join(ofThePlatform, "package.json")));
  assert.deepEqual(libc, ["glibc"]);
});

test("only the launcher for a registry depends on other packages", () => {
  const forRegistry = execFileSync(path.join(REPOSITORY, "npm/pack"), [project().folder, "--for-registry"]);
  const dependencies = (tarball) => {
    const manifest = JSON.parse(execFileSync("tar", ["-xzOf", tarball, "package/package.json"]));
    return Object.keys(manifest.optionalDependencies);
  };
  assert.deepEqual(dependencies(tarballs[1]), []);
  assert.equal(dependencies(forRegistry.toString().trim()).length, 5);
});

test("it explains a missing loader", () => {
  // The system refuses a script without its interpreter just as it does a binary without its loader.
  writeFileSync(path.join(ofThePlatform, "bin/docs"), "#!/lib/no-such-loader\n");
  const { status, stderr } = docs("build");
  assert.equal(status, 1);
  assert.match(stderr, /lacks the dynamic loader/);
});

test("it names a platform that has no package, and a package that is missing", () => {
  const elsewhere = path.join(packed.folder, "elsewhere.cjs");
  writeFileSync(elsewhere, 'Object.defineProperty(process, "arch", { value: "mips" });');
  const { status, stderr } = spawnSync(process.execPath, ["--require", elsewhere, launcher], { encoding: "utf8" });
  assert.deepEqual([status, stderr.includes(`no binary for ${process.platform}-mips`)], [1, true]);
  renameSync(ofThePlatform, `${ofThePlatform}-gone`);
  assert.match(docs("build").stderr, /@hyperdocs\/\S+ is not installed/);
});
