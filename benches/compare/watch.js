// Measures how long `docs watch` takes from the save of a document to serving the changed page.

import { spawn } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

const POLL_MILLISECONDS = 10;
const TIMEOUT_MILLISECONDS = 120_000;
/** An author does not save again at once, so the watcher gets this long to come to rest after a build. */
const PAUSE_MILLISECONDS = 500;

/**
 * Edits the API's description in `file` several times, and returns the seconds until the overview showed each edit.
 * @param {string} docs
 * @param {string} file
 * @param {number} saves
 */
export async function measureSaves(docs, file, saves) {
  const document = JSON.parse(fs.readFileSync(file, "utf8"));
  const description = document.info.description ?? "";

  const watcher = spawn(docs, ["watch", "--port", "0"], { cwd: path.dirname(file) });
  let output = "";
  watcher.stdout.on("data", (text) => (output += text));
  watcher.stderr.on("data", (text) => (output += text));
  const finishedBuilds = () => output.match(/^Built /gm)?.length ?? 0;

  try {
    const delays = [];
    for (let save = 1; save <= saves; save++) {
      await waitUntil(() => finishedBuilds() >= save);
      await sleep(PAUSE_MILLISECONDS);

      const url = /Serving (\S+)/.exec(output)?.[1] ?? "";
      const sentence = `This is edit number ${save}.`;
      document.info.description = `${sentence}\n\n${description}`;
      fs.writeFileSync(file, JSON.stringify(document));

      const start = performance.now();
      await waitUntil(() => pageHas(url, sentence));
      delays.push((performance.now() - start) / 1000);
    }
    return delays;
  } catch (error) {
    throw new Error(`docs watch did not serve the edit. It printed:\n${output}`, { cause: error });
  } finally {
    await stop(watcher);
  }
}

/**
 * @param {string} url
 * @param {string} text
 */
async function pageHas(url, text) {
  const response = await fetch(url);
  const page = await response.text();
  return page.includes(text);
}

/** @param {() => boolean | Promise<boolean>} condition */
async function waitUntil(condition) {
  const deadline = performance.now() + TIMEOUT_MILLISECONDS;
  while (!(await condition())) {
    if (performance.now() > deadline) {
      throw new Error("timed out");
    }
    await sleep(POLL_MILLISECONDS);
  }
}

/**
 * Ends `child` and waits for that, so that its last build does not slow the next measurement.
 * @param {import("node:child_process").ChildProcess} child
 */
async function stop(child) {
  child.kill();
  await waitUntil(() => child.exitCode !== null || child.signalCode !== null);
}
