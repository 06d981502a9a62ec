// Measures the time and the memory of a command, and the weight of the pages that it wrote.

import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { gzipSync } from "node:zlib";

/** @typedef {{ seconds: number, peakBytes: number }} Cost */

/** Node.js cannot read the peak memory of a child, so the system's `time` reports it. */
const TIME = "/usr/bin/time";
const TIME_REPORT =
  process.platform === "darwin"
    ? { option: "-l", peak: /(\d+)\s+maximum resident set size/, unitBytes: 1 }
    : { option: "-v", peak: /Maximum resident set size \(kbytes\): (\d+)/, unitBytes: 1024 };

/**
 * Runs `command` in `folder`, and returns what the whole process took. A command that fails is an error.
 * @param {string[]} command
 * @param {string} folder
 * @returns {Cost}
 */
export function measureCommand(command, folder) {
  const start = performance.now();
  const result = spawnSync(TIME, [TIME_REPORT.option, ...command], {
    cwd: folder,
    encoding: "utf8",
    maxBuffer: Infinity,
  });
  const seconds = (performance.now() - start) / 1000;

  if (result.error) {
    throw new Error(`cannot run ${TIME}, which Linux has in the package "time"`, { cause: result.error });
  }
  const peak = TIME_REPORT.peak.exec(result.stderr);
  if (result.status !== 0 || !peak) {
    throw new Error(`${command.join(" ")} failed:\n${result.stderr}`);
  }
  return { seconds, peakBytes: Number(peak[1]) * TIME_REPORT.unitBytes };
}

/**
 * Returns the gzipped bytes of each page in the folder `site`, without the page's assets.
 * @param {string} site
 */
export function gzippedPageSizes(site) {
  return fs
    .readdirSync(site, { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(".html"))
    .map((file) => gzipSync(fs.readFileSync(path.join(site, file))).length);
}

/** @param {number[]} values */
export function median(values) {
  const sorted = [...values].sort((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}
