// Puts the reader's server and credentials into the samples. A secret never enters the page: a mask stands for it,
// and copying puts it in.
/* global api, access, element, serverFor, secretOf, chosenWay, escapeInQuery, utf8Bytes */
/* exported fillSamples, wholeText, maskedCode, literally, QUOTED */

/** @typedef {{start: number, end: number, text: string, isSecret?: boolean}} Edit */

/** @param {string} text */
const inDoubleQuotes = (text) => JSON.stringify(text).slice(1, -1);
/** @param {string} text */
const asBytes = (text) =>
  inDoubleQuotes(utf8Bytes(text)).replace(/[\x80-\xff]/g, (byte) => `\\x${byte.charCodeAt(0).toString(16)}`);

/** @type {Record<string, (text: string) => string>} Text as it stands between the quotes of each language's sample. */
const QUOTED = {
  curl: (text) => text.replaceAll("'", "'\\''"),
  javascript: asBytes,
  python: asBytes,
  http: (text) => text,
  ruby: (text) => inDoubleQuotes(text).replace(/#[{$@]/g, "\\$&"),
  go: inDoubleQuotes,
  php: (text) => text.replace(/[\\']/g, "\\$&"),
  java: (text) =>
    inDoubleQuotes(text).replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`),
};

/** @type {Record<string, string>} What stands before the URL, which a body may hold too. */
const BEFORE_THE_URL = {
  curl: "curl .*?'",
  javascript: 'fetch\\("',
  python: 'requests\\.\\w+\\(\\s*(?:"\\w+",\\s*)?"',
  ruby: 'URI\\("',
  go: 'NewRequest\\("[^"]+", "',
  php: "(?:file_get_contents|get_headers)\\('",
  java: 'URI\\.create\\("',
};

/** What follows a server in a sample. Without this, `/v1` would be found in `/v10`. */
const AFTER_THE_SERVER = `[/?#'" ]`;

/** @type {string[]} What each mask stands for, by its `data-secret`. */
const masked = [];
/** @type {WeakMap<Element, Node>} Each sample as it was written. */
const pristine = new WeakMap();

/** @param {string} text */
const literally = (text) => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");

/**
 * The edit that puts `text` for the first `old` that stands between the patterns `before` and `after`.
 * @param {string} code
 * @param {string} before
 * @param {string} old
 * @param {string} text
 * @param {string} after
 * @returns {Edit[]}
 */
function replacing(code, before, old, text, after = "") {
  const [start, end] = new RegExp(`${before}(${literally(old)})${after}`, "di").exec(code)?.indices?.[1] ?? [];
  return start === undefined || end === undefined ? [] : [{ start, end, text }];
}

/**
 * @param {string} url
 */
function hostAndPath(url) {
  const [, host = "", path = ""] = /^.*?\/\/(?:.*@)?([^/]*)(.*)$/.exec(url) ?? [];
  return { host, path };
}

/**
 * The edits that make a sample call `server`.
 * @param {string} code
 * @param {string} language
 * @param {string} written The server that the sample should name.
 * @param {string} server
 * @returns {Edit[]} None for a sample that names another server, or that takes its URL apart.
 */
function serverEdits(code, language, written, server) {
  if (language === "http") {
    const old = hostAndPath(written);
    const wanted = hostAndPath(server);
    const ofPath = replacing(code, "^\\S+ ", old.path, wanted.path, AFTER_THE_SERVER);
    const ofHost = replacing(code, "\\nHost: ", old.host, wanted.host, "(?!\\S)");
    return ofPath.length && ofHost.length ? [...ofPath, ...ofHost] : [];
  }

  const quoted = QUOTED[language];
  const edits = replacing(code, BEFORE_THE_URL[language], quoted(written), quoted(server), AFTER_THE_SERVER);
  if (language === "ruby" && edits.length) {
    edits.push(...replacing(code, "uri\\.hostname, ", rubyPortArguments(written), rubyPortArguments(server)));
  }
  return edits;
}

/** @param {string} server */
function rubyPortArguments(server) {
  return /^https/i.test(server) ? "uri.port, use_ssl: true" : "uri.port";
}

/**
 * The secret that a sample gets in the place of `credential`. Several ways may put theirs in that place, and then
 * the sample has the one that the console would send.
 * @param {ApiCredential} credential
 * @param {Call} call
 * @param {string} server
 */
function secretForSample(credential, call, server) {
  const inSamePlace = [...chosenWay(call, server), credential].find(
    (other) => other.key === credential.key && other.prefix === credential.prefix && other.in === credential.in,
  );
  return secretOf(inSamePlace ?? credential, server);
}

/**
 * @param {string} code
 * @param {(text: string) => string} quoted
 * @param {Call} call
 * @param {string} server The server that the sample calls.
 * @returns {Edit[]}
 */
function secretEdits(code, quoted, call, server) {
  const edits = [];
  for (const credential of call.ways[0]) {
    const { key, prefix, shown } = credential;
    const secret = secretForSample(credential, call, server);
    if (!secret || shown === null) continue;

    const before =
      credential.in === "header"
        ? `(?<![\\w-])${literally(key)}"?\\]?(?::|,| =) "?${literally(quoted(prefix))}`
        : `[?&" ]${literally(key)}=`;
    const written = credential.in === "query" ? escapeInQuery(secret) : secret;
    edits.push(...replacing(code, before, quoted(shown), quoted(written)));
  }
  return edits.map((edit) => ({ ...edit, isSecret: true }));
}

/**
 * The stretch of `code` from one character to another, across the elements that colour it.
 * @param {Element} code
 * @param {Edit} edit
 */
function rangeOf(code, { start, end }) {
  const [range, walker] = [document.createRange(), document.createTreeWalker(code, NodeFilter.SHOW_TEXT)];
  for (let passed = 0, node = walker.nextNode(); node; node = walker.nextNode()) {
    const length = node.textContent?.length ?? 0;
    if (start >= passed && start < passed + length) range.setStart(node, start - passed);
    if (end > passed && end <= passed + length) range.setEnd(node, end - passed);
    passed += length;
  }
  return range;
}

/**
 * A mask holds what was written there, out of sight, for whatever else reads the page.
 * @param {Element} code
 * @param {Edit[]} edits
 */
function applyEdits(code, edits) {
  for (const edit of edits.toSorted((a, b) => b.start - a.start)) {
    const range = rangeOf(code, edit);
    const written = range.extractContents().textContent ?? "";
    const mask = () =>
      element(
        "span",
        { class: "secret", "data-secret": String(masked.push(edit.text) - 1) },
        element("span", { hidden: "" }, written === edit.text ? "…" : written),
      );
    range.insertNode(edit.isSecret ? mask() : document.createTextNode(edit.text));
  }
}

/**
 * `text` as an element, with each of `secrets` masked.
 * @param {string} text
 * @param {string[]} secrets
 */
function maskedCode(text, secrets) {
  const code = element("code", {}, text);
  const found = secrets.length
    ? [...text.matchAll(new RegExp(`(?<=[ =])(?:${secrets.map(literally).join("|")})(?=['&;])`, "g"))]
    : [];
  applyEdits(
    code,
    found.map(({ 0: secret, index }) => ({ start: index, end: index + secret.length, text: secret, isSecret: true })),
  );
  return code;
}

/**
 * The text of a sample, or of a part of one, with its secrets.
 * @param {Element | DocumentFragment} part
 */
function wholeText(part) {
  const copy = /** @type {Element} */ (part.cloneNode(true));
  for (const mask of copy.querySelectorAll(".secret"))
    mask.replaceWith(masked[Number(mask.getAttribute("data-secret"))] ?? "");
  return copy.textContent ?? "";
}

/**
 * @param {Element} code
 * @param {string} language
 * @param {Call} call
 */
function fillSample(code, language, call) {
  const written = pristine.get(code) ?? code.cloneNode(true);
  const text = written.textContent ?? "";
  const server = serverFor(access.servers.get(call.server) ?? "") ?? call.server;
  const ofServer = serverEdits(text, language, call.server, server);

  // A secret goes only into a sample that is known to call the secret's server.
  const edits = ofServer.length ? secretEdits(text, QUOTED[language], call, server) : [];
  if (server !== call.server) edits.push(...ofServer);
  if (!edits.length && !pristine.has(code)) return;
  pristine.set(code, written);
  code.replaceChildren(...written.cloneNode(true).childNodes);
  applyEdits(code, edits);
}

function fillSamples() {
  if (!access.secrets.size) masked.length = 0;
  for (const button of document.querySelectorAll(".try-it")) {
    const call = api.endpoints[button.getAttribute("data-endpoint") ?? ""];
    for (const panel of (call &&
      button.closest(".embed, .row")?.querySelectorAll("[data-tabs=language] > [data-tab]")) ??
      []) {
      const [code, language] = [panel.querySelector("code"), panel.getAttribute("data-tab") ?? ""];
      if (code && language in QUOTED) fillSample(code, language, call);
    }
  }
}

document.addEventListener("access-changed", fillSamples);
document.addEventListener("copy", (event) => {
  const range = getSelection()?.rangeCount ? getSelection()?.getRangeAt(0) : undefined;
  const around = range?.commonAncestorContainer;
  const isInASample =
    around instanceof Element && around.closest(".card") && range?.cloneContents().querySelector(".secret");
  if (!range || !isInASample) return;
  event.clipboardData?.setData("text/plain", wholeText(range.cloneContents()));
  event.preventDefault();
});
