// A scratch project, the binary, and a browser.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import axe from "axe-core";
import { chromium } from "playwright-core";

export const REPOSITORY = fileURLToPath(new URL("../..", import.meta.url));
export const DOCS = process.env.DOCS ?? path.join(REPOSITORY, "target/debug/docs");

export function project(files = {}) {
  const folder = mkdtempSync(path.join(tmpdir(), "hyperdocs-"));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  const write = (name, content) => {
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    writeFileSync(path.join(folder, name), typeof content === "string" ? content : JSON.stringify(content));
  };
  Object.entries(files).forEach(([name, content]) => write(name, content));
  return {
    folder,
    write,
    docs: (...words) =>
      execFileSync(DOCS, [...words, "--quiet"], { cwd: folder, encoding: "utf8", maxBuffer: Infinity }),
  };
}

export function launch() {
  const onPath = process.env.PATH.split(path.delimiter).map((folder) => path.join(folder, "chromium"));
  const executablePath = process.env.CHROMIUM ?? onPath.find((file) => existsSync(file));
  return chromium.launch({ executablePath, args: ["--disable-background-networking", "--disable-quic"] });
}

/** What axe finds on a page. */
export async function violations(page) {
  await page.evaluate(axe.source);
  const found = await page.evaluate(async () => (await window.axe.run({ preload: false })).violations);
  return found.map((one) => `${one.id} at ${one.nodes[0].target}`);
}

export const field = (area, name) => area.getByLabel(name, { exact: true });
export const button = (area, name) => area.getByRole("button", { name, exact: true });

/** Opens the console of the endpoint `id`, and returns its form. */
export async function tryIt(page, id) {
  await button(page.locator(`#${id}`), "Try it").click();
  const form = page.locator(`#${id} form`);
  await form.waitFor();
  return form;
}
