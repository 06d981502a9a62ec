// Finds the URL of the next page in a reply, and reads a URL as a request to one of this page's endpoints.
/* global api, knownServers, chosenServer, separatorOf, jsonTypeOf, literally, REST_OF_QUERY */
/* exported nextPageUrls, offerForUrl */

/** Names such as `next`, `next_page_url` and `@odata.nextLink`. */
const NEXT_PAGE_NAME = /(^|\.)next[_-]?(page|records)?[_-]?(url|uri|link|href)?$/i;
/** How many objects may be around such a name, as in `meta.pagination.links.next`. */
const MOST_LEVELS_AROUND_NEXT = 3;

/**
 * Returns what may be the URL of the next page, from the `Link` header first.
 * @param {Headers} headers
 * @param {any} body
 */
function nextPageUrls(headers, body) {
  const urls = [];
  for (const [, url, parameters] of (headers.get("Link") ?? "").matchAll(/<([^<>]*)>((?:[^<"]|"[^"]*")*)/g)) {
    const relations = /;\s*rel\s*=\s*("[^"]*"|[^\s;,]*)/i.exec(parameters)?.[1] ?? "";
    if (/(^|[\s"])next($|[\s"])/i.test(relations)) urls.push(url);
  }
  return [...urls, ...nextUrlsInside(body, 0)];
}

/**
 * @param {any} object
 * @param {number} level
 * @returns {string[]}
 */
function nextUrlsInside(object, level) {
  if (jsonTypeOf(object) !== "object" || level > MOST_LEVELS_AROUND_NEXT) return [];

  const own = [];
  for (const [name, member] of Object.entries(object)) {
    if (NEXT_PAGE_NAME.test(name)) own.push(member?.href ?? member?.url ?? member);
    if (Array.isArray(member)) own.push(member.find((item) => item?.rel === "next")?.href);
  }
  const urls = own.filter((url) => typeof url === "string" && /^(https?:|[/?])/.test(url));
  return [...urls, ...Object.values(object).flatMap((member) => nextUrlsInside(member, level + 1))];
}

/**
 * Returns a link to the GET that can send the URL `reference`, if there is one. Only the values are taken from the URL,
 * so a reply cannot choose the server.
 * @param {string} reference
 * @param {ReplyEvent} event
 * @returns {OfferedLink | undefined}
 */
function offerForUrl(reference, event) {
  const url = URL.parse(reference, event.request.url);
  if (!url) return undefined;

  /** @type {OfferedLink | undefined} */
  let best;
  let fewestVariables = Infinity;
  for (const id of new Set([event.id, ...Object.keys(api.endpoints)])) {
    const call = api.endpoints[id];
    const ofPath = call.method === "GET" ? valuesInPath(call, url) : undefined;
    const ofQuery = ofPath && valuesInQuery(call, url);
    // Only the endpoint that gave the URL is trusted to understand pairs that it does not document.
    if (ofQuery?.[REST_OF_QUERY] && id !== event.id) continue;

    // `/pets/mine` is not the pet with the id `mine`.
    const variables = Object.keys(ofPath ?? {}).length;
    if (ofQuery && variables < fewestVariables) {
      best = { id, title: call.title, href: call.href, method: call.method, values: { ...ofPath, ...ofQuery } };
      fewestVariables = variables;
    }
  }
  return best;
}

/**
 * @param {Call} call
 * @param {URL} url
 * @returns {LinkValues | undefined}
 */
function valuesInPath(call, url) {
  const controls = [];
  let pattern = "";
  for (const piece of call.path) {
    if (typeof piece === "string") {
      pattern += literally(piece);
      continue;
    }
    const control = call.parameters[piece];
    if (control.kind !== "text" || !["simple", "reserved"].includes(control.style)) return undefined;
    pattern += control.style === "reserved" ? "(.+)" : "([^/]+)";
    controls.push(control);
  }

  const address = url.origin + url.pathname;
  for (const server of [chosenServer(call), call.server, ...knownServers(call).map((known) => known.url)]) {
    const start = URL.parse(server)?.href.replace(/\/+$/, "");
    if (!start || !address.startsWith(start)) continue;
    const match = new RegExp(`^${pattern}/?$`).exec(address.slice(start.length));
    if (!match) continue;

    try {
      const texts = match.slice(1).map(decodeURIComponent);
      return Object.fromEntries(controls.map(({ name }, position) => [`path.${name}`, texts[position]]));
    } catch {
      return undefined;
    }
  }
  return undefined;
}

/**
 * Gives nothing if the form could not send the query of `url`, because it would then ask for another page.
 * @param {Call} call
 * @param {URL} url
 * @returns {LinkValues | undefined}
 */
function valuesInQuery(call, url) {
  const pairs = url.searchParams;
  const unread = new Set(pairs.keys());
  for (const credential of call.ways.flat()) {
    if (credential.in === "query") unread.delete(credential.key);
  }

  /** @type {LinkValues} */
  const values = {};
  for (const part of call.query) {
    if (typeof part !== "number") {
      if (part.some((piece) => typeof piece === "number")) return undefined;
      for (const [name, fixed] of new URLSearchParams(part.join(""))) {
        if (pairs.get(name) !== fixed) return undefined;
        unread.delete(name);
      }
      continue;
    }

    const control = call.parameters[part];
    if (control.kind === "text" && pairs.getAll(control.name).length > 1) return undefined;
    values[`query.${control.name}`] = contentInQuery(control, pairs, unread);
  }
  values[REST_OF_QUERY] = writtenPairsNamed(unread, url) || null;
  return values;
}

/**
 * The pairs of the query of `url` that have one of `names`, escaped as they are there.
 * @param {Set<string>} names
 * @param {URL} url
 */
function writtenPairsNamed(names, url) {
  const kept = [];
  for (const pair of url.search.slice(1).split("&")) {
    const [name] = new URLSearchParams(pair).keys();
    if (names.has(name)) kept.push(pair);
  }
  return kept.join("&");
}

/**
 * @param {Control} control
 * @param {URLSearchParams} pairs
 * @param {Set<string>} unread It loses the names of the pairs that are read.
 * @returns {Typed}
 */
function contentInQuery(control, pairs, unread) {
  if (control.style === "deepObject") {
    const members = [];
    for (const [name, text] of pairs) {
      const nested = /^(.+?)\[([^[\]]+)\]$/.exec(name);
      if (nested?.[1] !== control.name) continue;
      // An object has room for each key only once, so a repeated one stays unread.
      if (pairs.getAll(name).length > 1) continue;
      members.push(`${JSON.stringify(nested[2])}: ${/^(0|[1-9]\d*)$/.test(text) ? text : JSON.stringify(text)}`);
      unread.delete(name);
    }
    return members.length ? `{${members.join(", ")}}` : null;
  }

  const texts = pairs.getAll(control.name);
  if (texts.length === 0 || (control.kind === "json" && !control.media_type)) return null;
  unread.delete(control.name);
  if (control.kind !== "list") return texts[0];
  return control.explode ? texts : texts.flatMap((text) => text.split(separatorOf(control)));
}
