// What the console's other scripts share: the site's requests, their words, and the server and credentials that the
// reader has entered. The files whose names start with "try-it-" are joined, and loaded on first use.
/* global settings, readFromTab, keepInTab, secretKey, secretOnShow */
/* exported api, say, siteRoot, access, keepAccess, serverFor, chosenServer, knownServers, secretOf, utf8Bytes */

/** @type {ConsoleData} */
const api = Reflect.get(window, "hyperdocsConsole");
const siteRoot = new URL(settings.root || ".", location.href);
const ACCESS_IN_TAB = "console";

/**
 * The types that src/export/console/access.rs writes.
 * @typedef {{name: string, description: string | null, default: string | null, choices: string[]}} ServerVariable
 * @typedef {{url: string, description: string | null, template?: string, variables?: ServerVariable[]}} OfferedServer
 * @typedef {{server: string, is_on_the_api: boolean, servers?: OfferedServer[]}} CallServer
 * @typedef {ApiCredential & {scopes?: string[]}} ScopedCredential
 * @typedef {{scheme: string, authorization_url: string | null, token_url: string, scopes: string[]}} SignInFlow
 * @typedef {{main: CallServer, credentials: Record<string, ApiCredential>, flows: SignInFlow[]}} ApiAccess
 */

/** What the reader has entered. To forget it, clear each map. */
const access = {
  /** Each server, by the one that the samples name. */
  servers: new Map(),
  /** Each secret, by its `secretKey`. */
  secrets: new Map(),
  /** The name of the way to authenticate, by the names of all the ways from which it was chosen. */
  ways: new Map(),
  /** The ID of each OAuth client, by its `oauthClientKey`. */
  clientIds: new Map(),
  /** The secret of each OAuth client. These last only as long as the page. */
  clientSecrets: new Map(),
  /** What to do with the answer to each sign-in that is under way, by its `state`. */
  signIns: new Map(),
};

/** The maps of `access` that are kept for the other pages of this tab. */
const STORED_ACCESS = /** @type {const} */ (["servers", "secrets", "ways", "clientIds"]);

/**
 * A label with its arguments.
 * @param {string} key
 * @param {...(string | number)} words
 */
function say(key, ...words) {
  let next = 0;
  return api.labels[key].replace(/\{(\d*)\}/g, (all, number) => String(words[number ? number - 1 : next++] ?? all));
}

function readAccess() {
  const kept = readFromTab(ACCESS_IN_TAB);
  if (kept !== undefined) {
    for (const name of STORED_ACCESS) access[name] = new Map(kept?.[name]);
  }
  document.dispatchEvent(new Event("access-changed"));
}

function keepAccess() {
  const filled = STORED_ACCESS.filter((name) => access[name].size > 0);
  const kept = Object.fromEntries(filled.map((name) => [name, [...access[name]]]));
  keepInTab(ACCESS_IN_TAB, filled.length ? kept : null);
  document.dispatchEvent(new Event("access-changed"));
}

/**
 * The servers on offer. Only the preview of `docs watch` says where its mock is.
 * @param {CallServer} call
 * @returns {OfferedServer[]}
 */
function knownServers(call) {
  const mock = document.querySelector("script[data-mock-url]")?.getAttribute("data-mock-url");
  const path = call.server.replace(/^[^/]*\/\/[^/]*/, "");
  const listed = call.is_on_the_api ? api.servers : call.servers;
  const own = listed?.length ? listed : [{ url: call.server, description: null }];
  return mock ? [{ url: mock + path, description: say("mock") }, ...own] : own;
}

/**
 * The server that the console shows, as it was typed.
 * @param {CallServer} call
 * @returns {string}
 */
function chosenServer(call) {
  return access.servers.get(call.server) ?? knownServers(call)[0].url;
}

/**
 * `typed` as the start of a URL, or nothing if it is no server.
 * @param {string} typed
 */
function serverFor(typed) {
  const url = URL.parse(typed.trim());
  const isPlain = url && /^https?:$/.test(url.protocol) && url.href === url.origin + url.pathname;
  return isPlain ? url.href.replace(/\/+$/, "") : undefined;
}

/**
 * Each byte of `text` as one character, which is how `fetch` and `btoa` take them.
 * @param {string} text
 */
function utf8Bytes(text) {
  return Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte)).join("");
}

/**
 * What follows the credential's prefix, if the reader has entered it for `server`.
 * @param {ApiCredential} credential
 * @param {string} server A released script passes none, or a position, as in `way.every(secretOf)`.
 * @returns {string}
 */
function secretOf(credential, server) {
  if (typeof server !== "string") return secretOnShow(credential);

  const { name, prefix } = credential;
  const typed = (access.secrets.get(secretKey(name, server)) ?? "").trim();
  const secret = typed.toLowerCase().startsWith(prefix.toLowerCase()) ? typed.slice(prefix.length) : typed;
  return /^basic $/i.test(prefix) && secret.includes(":") ? btoa(utf8Bytes(secret)) : secret;
}

readAccess();
addEventListener("pageshow", readAccess);
