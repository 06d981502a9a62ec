// The tab's recent requests, which the reader can put back into the form. No secret and no file is kept.
/* global say, element, smallButton, isSecretName, isSecretHeader, isSecretControl, announceEdit */
/* global readFromTab, keepInTab, prepareRequest, displayedUrl, breakableUrl, SECRET_MASK, JSON_TOKEN, REST_OF_QUERY */
/* exported describeRecentRequest, keepRecentRequest, forgetRequests, recentRequestList */

/**
 * @typedef {object} RecentRequest
 * @property {string} id The endpoint.
 * @property {string} url
 * @property {number} time
 * @property {number} [status] Missing if no reply could be read.
 * @property {Record<string, Typed>} values By keys such as `path.id`.
 * @property {BodyContent | null} body
 */

const RECENT_IN_TAB = "recent";
const MOST_RECENT_REQUESTS = 30;
/** A request that takes more characters than this is not kept. */
const LONGEST_RECENT_REQUEST = 50_000;
/** Stands for a secret while a URL is written, because no escaping changes it. */
const SECRET_STAND_IN = "hyperdocsSecret";
const URL_WITH_PASSWORD = /:\/\/[^\s/:@"]*:[^\s/@"]+@/;

/** @returns {RecentRequest[]} The newest comes first. */
function readRecentRequests() {
  const stored = readFromTab(RECENT_IN_TAB);
  return Array.isArray(stored) ? stored.filter((recent) => recent?.values) : [];
}

/** @param {RecentRequest} recent */
function keepRecentRequest(recent) {
  if (JSON.stringify(recent).length > LONGEST_RECENT_REQUEST) return;
  keepInTab(RECENT_IN_TAB, [recent, ...readRecentRequests()].slice(0, MOST_RECENT_REQUESTS));
  document.dispatchEvent(new Event("request-kept"));
}

/** Forgets the recent requests. Each console then drops the secrets that were typed into it. */
function forgetRequests() {
  keepInTab(RECENT_IN_TAB, null);
  document.dispatchEvent(new Event("requests-forgotten"));
}

/**
 * Empties each string and number under a key that names a secret, and leaves the rest as it was typed:
 * `{"user": "ann", "password": "x"}` becomes `{"user": "ann", "password": ""}`.
 * @param {string} json
 */
function withoutSecretMembers(json) {
  const tokens = json.match(JSON_TOKEN) ?? [];
  let next = 0;
  let depth = 0;
  let depthOfSecretKey = Infinity;
  return json.replace(JSON_TOKEN, (token) => {
    const isKey = tokens[++next] === ":";
    if (token === "{" || token === "[") depth++;
    if (token === "}" || token === "]") depth--;
    if (depth < depthOfSecretKey || (token === "," && depth === depthOfSecretKey)) depthOfSecretKey = Infinity;

    if (isKey) {
      if (isSecretName(JSON.parse(token))) depthOfSecretKey = Math.min(depthOfSecretKey, depth);
      return token;
    }
    return depth >= depthOfSecretKey && /^["\d-]/.test(token) ? '""' : token;
  });
}

/**
 * What may be kept of one field's content. It is null where nothing may.
 * @param {Typed} typed
 * @param {string[]} secrets The request's credentials, which the reader may have pasted into other fields too.
 * @returns {Typed}
 */
function storableContent(typed, secrets) {
  for (const item of [typed ?? []].flat()) {
    if (item instanceof File || URL_WITH_PASSWORD.test(item)) return null;
    if (secrets.some((secret) => item.includes(secret))) return null;
  }
  return typed;
}

/**
 * What may be kept of a text that has named values inside it, such as JSON or XML.
 * @param {Typed} typed
 * @param {string[]} secrets
 * @returns {Typed}
 */
function storableDocument(typed, secrets) {
  if (typeof typed !== "string") return null;
  try {
    JSON.parse(typed);
    return storableContent(withoutSecretMembers(typed), secrets);
  } catch {
    return isSecretName(typed) ? null : storableContent(typed, secrets);
  }
}

/**
 * @param {Control} control
 * @param {Typed} typed
 * @param {string[]} secrets
 */
function storableValue(control, typed, secrets) {
  if (isSecretControl(control)) return null;
  return control.kind === "json" ? storableDocument(typed, secrets) : storableContent(typed, secrets);
}

/**
 * @param {Typed} query
 * @param {string[]} secrets
 */
function storableQuery(query, secrets) {
  const names = [...new URLSearchParams(String(query ?? "")).keys()];
  return names.some(isSecretName) ? null : storableContent(query, secrets);
}

/**
 * @param {CallBody} body
 * @param {FormContent} content
 * @param {string[]} secrets
 * @returns {BodyContent}
 */
function storableBody(body, content, secrets) {
  const members = body.members.map((control, at) => [
    control.name,
    storableValue(control, content.members[at], secrets),
  ]);
  return {
    media_type: body.media_type,
    members: Object.fromEntries(members),
    text: storableDocument(content.body, secrets),
  };
}

/**
 * @param {string} id
 * @param {Call} call
 * @param {string | undefined} server
 * @param {FormContent} content
 * @param {string[]} secrets
 * @returns {RecentRequest}
 */
function describeRecentRequest(id, call, server, content, secrets) {
  /** @type {Record<string, Typed>} */
  const values = {};
  const parameters = [];
  for (const [position, control] of call.parameters.entries()) {
    const typed = content.parameters[position];
    const kept = storableValue(control, typed, secrets);
    values[`${control.in}.${control.name}`] = kept;
    parameters.push(kept === typed ? typed : SECRET_STAND_IN);
  }
  for (const [name, value] of content.headers) {
    if (!isSecretHeader(name)) values[`header.${name}`] = storableContent(value, secrets);
  }

  const keptRest = storableQuery(content.restOfQuery, secrets);
  values[REST_OF_QUERY] = keptRest;
  const restOfQuery = keptRest === content.restOfQuery ? keptRest : SECRET_STAND_IN;

  const { request } = prepareRequest(call, server, { ...content, parameters, restOfQuery });
  const url = request ? displayedUrl(request).replaceAll(SECRET_STAND_IN, SECRET_MASK) : "";
  const body = call.body && storableBody(call.body, content, secrets);
  return { id, url, time: Date.now(), values, body };
}

/**
 * @param {RecentRequest} recent
 * @param {() => void} putBack
 */
function recentRequestItem({ url, time, status }, putBack) {
  const button = smallButton("", putBack, { class: "recent-request" });
  const clock = new Date(time).toLocaleTimeString(document.documentElement.lang || undefined);
  button.append(
    element("span", { class: "status", "data-status": String(status ?? "") }, String(status ?? "–")),
    element("code", {}, ...breakableUrl(url)),
    element("span", { class: "hint" }, clock),
  );
  return element("li", {}, button);
}

/**
 * A fold with the recent requests to one endpoint. It is hidden while there are none.
 * @param {string} id
 * @param {RequestFields} fields
 */
function recentRequestList(id, fields) {
  const list = element("ul");
  const fold = element(
    "details",
    { class: "recent" },
    element("summary", {}, say("recent")),
    element("p", { class: "hint" }, say("recent_hint")),
    list,
  );

  /** @param {RecentRequest} recent */
  function putBack(recent) {
    fields.headers.removeWhere((name) => !isSecretHeader(name));
    fields.typeValues(recent.values);
    if (recent.body) fields.typeBody(recent.body);
    announceEdit(fold);
  }

  function update() {
    const own = readRecentRequests().filter((recent) => recent.id === id);
    list.replaceChildren(...own.map((recent) => recentRequestItem(recent, () => putBack(recent))));
    fold.hidden = own.length === 0;
  }

  document.addEventListener("request-kept", update);
  document.addEventListener("requests-forgotten", update);
  addEventListener("pageshow", update);
  update();
  return fold;
}
