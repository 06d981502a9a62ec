// What the console's other scripts share: the site's requests, their words, and the server and credentials that the
// reader has entered. The files whose names start with "try-it-" are joined, and loaded on first use.
/* global settings */
/* exported api, say, siteRoot, access, keepAccess, serverFor, chosenServer, knownServers, secretKey, secretOf, utf8Bytes */

/** @type {ConsoleData} */
const api = Reflect.get(window, "hyperdocsConsole");
const siteRoot = new URL(settings.root || ".", location.href);
/** Sites that share a host do not share what is entered. */
const ACCESS_KEY = `hyperdocs-console:${siteRoot.pathname}`;

/** What was entered: each server by the one that the samples name, and each secret by its `secretKey`. */
const access = { servers: new Map(), secrets: new Map() };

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
  try {
    const { servers, secrets } = JSON.parse(sessionStorage.getItem(ACCESS_KEY) ?? "{}");
    Object.assign(access, { servers: new Map(servers), secrets: new Map(secrets) });
  } catch {
    // Without storage, what is entered lasts as long as the page.
  }
  document.dispatchEvent(new Event("access-changed"));
}

function keepAccess() {
  const [servers, secrets] = [[...access.servers], [...access.secrets]];
  try {
    if (servers.length || secrets.length) sessionStorage.setItem(ACCESS_KEY, JSON.stringify({ servers, secrets }));
    else sessionStorage.removeItem(ACCESS_KEY);
  } catch {
    // As above.
  }
  document.dispatchEvent(new Event("access-changed"));
}

/**
 * The servers on offer. Only the preview of `docs watch` says where its mock is.
 * @param {Call} call
 * @returns {{url: string, description: string | null}[]}
 */
function knownServers(call) {
  const mock = document.querySelector("script[data-mock-url]")?.getAttribute("data-mock-url");
  const path = call.server.replace(/^[^/]*\/\/[^/]*/, "");
  const own = call.is_on_the_api ? api.servers : (call.servers ?? [{ url: call.server, description: null }]);
  return mock ? [{ url: mock + path, description: say("mock") }, ...own] : own;
}

/**
 * The server that the console shows, as it was typed.
 * @param {Call} call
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
 * A secret belongs to the server for which it was entered, and no other gets it.
 * @param {string} name The name of the credential.
 * @param {string} server
 */
function secretKey(name, server) {
  return `${serverFor(server) ?? ""} ${name}`;
}

/**
 * What follows the credential's prefix, if the reader has entered it for `server`.
 * @param {ApiCredential} credential
 * @param {string} server
 * @returns {string}
 */
function secretOf({ name, prefix }, server) {
  const typed = (access.secrets.get(secretKey(name, server)) ?? "").trim();
  const secret = typed.toLowerCase().startsWith(prefix.toLowerCase()) ? typed.slice(prefix.length) : typed;
  return /^basic $/i.test(prefix) && secret.includes(":") ? btoa(utf8Bytes(secret)) : secret;
}

readAccess();
addEventListener("pageshow", readAccess);
