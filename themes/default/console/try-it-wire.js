// From what is in the controls to the request that is sent. It writes what src/resolve/wire/ writes for the samples.
/* global secretOf, chosenServer, chosenWay, parseWithNumbersAsText */
/* exported makeRequest, escapeInQuery, wayInUse, asData, itemsOf, separatorOf, JSON_TOKEN */

/**
 * The types of console-data.js, which src/export/console/ writes.
 * @typedef {{labels: Record<string, string>, servers: {url: string, description: string | null}[], endpoints: Record<string, Call>, schemas: Rule[], link_nodes: Record<number, LinkNode>}} ConsoleData
 * @typedef {object} Call
 * @property {string} method
 * @property {string} server
 * @property {boolean} is_on_the_api
 * @property {ConsoleData["servers"]} [servers] Those that the endpoint has in place of the API's.
 * @property {(string | number)[]} path Text, and positions in `parameters`.
 * @property {(number | (string | number)[])[]} query
 * @property {Control[]} parameters
 * @property {ApiCredential[][]} ways
 * @property {CallBody | null} body
 * @property {CallBody[]} [other_bodies]
 * @property {(BodyExample & {parameters: Typed[], other_body?: BodyExample & {position: number}})[]} examples
 * @property {[string, string][]} responses
 * @property {string} title
 * @property {string} href
 * @property {number[]} [query_schemas]
 * @property {CallReply[]} [replies]
 * @property {number} [resource_node]
 * @typedef {{members: Typed[], body: string | null}} BodyExample
 * @typedef {{name: string, in: string, kind: string, style: string, explode: boolean, allow_reserved?: boolean, required: boolean, schemas: number[], options?: string[], media_type?: string, remembered_as?: string[]}} Control
 * @typedef {{name: string, in: string, key: string, prefix: string, shown: string | null, is_authored: boolean}} ApiCredential
 * @typedef {{media_type: string, encoding: string, schemas: number[], also_required: string[], is_partial: boolean, is_optional?: boolean, members: Control[]}} CallBody
 */

/**
 * @typedef {string | (string | File)[] | null} Typed What one control holds. Null leaves it out.
 * @typedef {{parameters: Typed[], members: Typed[], body: Typed}} Filled
 * @typedef {{name: string, value: string | File, type?: string}} FormPart
 * @typedef {{method: string, url: string, headers: [string, string][], body: string | File | FormPart[] | null, secrets: string[]}} Outgoing
 * @typedef {{toggle: (button: HTMLElement) => void, wholeText: (code: Element) => string}} TryIt
 */

const JSON_TOKEN = /"(?:[^"\\]|\\.)*"|-?\d[\d.eE+-]*|true|false|null|[{}[\],:]/g;

/** @param {string} text */
function escapeAll(text) {
  return encodeURIComponent(text.toWellFormed()).replace(
    /[!'()*]/g,
    (sign) => `%${sign.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}

/** @param {string} text */
function escapeInQuery(text) {
  return escapeAll(text).replace(/%(24|3A|40|2F)/g, decodeURIComponent);
}

/** @param {string} text */
function escapeButReserved(text) {
  return encodeURI(text.toWellFormed()).replace(/%25([0-9a-f]{2})/gi, "%$1");
}

/**
 * What a control holds as data.
 * @param {Control} control
 * @param {Typed} typed
 * @returns {any}
 */
function asData(control, typed) {
  if (control.kind !== "json" || typeof typed !== "string") return typed;
  if (control.media_type?.includes("json")) return typed.replace(/("(?:[^"\\]|\\.)*")|\s+/g, "$1");
  try {
    return parseWithNumbersAsText(typed);
  } catch {
    return typed;
  }
}

/** @param {any} value */
function hasMembers(value) {
  return value !== null && typeof value === "object" && !(value instanceof File);
}

/**
 * A list's items, or an object's keys and values in turn.
 * @param {any} value
 * @returns {string[]}
 */
function itemsOf(value) {
  const items = Array.isArray(value)
    ? value
    : hasMembers(value)
      ? Object.entries(value).flat()
      : value === null
        ? []
        : [value];
  return items.map((item) => (hasMembers(item) ? JSON.stringify(item) : String(item ?? "")));
}

/**
 * A value in a path or a header.
 * @param {Control} control
 * @param {any} value
 * @param {(text: string) => string} escape
 */
function inline(control, value, escape) {
  const { name, style, explode } = control;
  const items = itemsOf(value).map(style === "reserved" ? escapeButReserved : escape);
  const sign = { label: ".", matrix: ";", segments: "/" }[style] ?? "";
  /** @param {string} item */
  const named = (item) => (style === "matrix" ? `${escape(name)}${item && "="}${item}` : item);
  if (!items.length) return "";
  if (!explode) return sign + named(items.join(separatorOf(control).replace(/[^,]/, escape)));
  const isObject = hasMembers(value) && !Array.isArray(value);
  const parts = isObject ? items.flatMap((key, at) => (at % 2 ? [] : [`${key}=${items[at + 1]}`])) : items.map(named);
  return sign + parts.join(sign || ",");
}

/**
 * Lists repeat the name, and objects nest it in brackets.
 * @param {string} name
 * @param {any} value
 * @returns {[string, string | File][]}
 */
function flattened(name, value) {
  if (Array.isArray(value))
    return value.flatMap((item, at) => flattened(hasMembers(item) ? `${name}[${at}]` : name, item));
  if (hasMembers(value)) return Object.entries(value).flatMap(([key, member]) => flattened(`${name}[${key}]`, member));
  return value === null ? [] : [[name, value instanceof File ? value : String(value)]];
}

/**
 * The pairs of a query or a form, each with the items that follow its name.
 * @param {Control} control
 * @param {Typed} typed
 * @returns {[string, (string | File)[]][]}
 */
function pairsOf(control, typed) {
  const { name, style, explode, kind } = control;
  const value = asData(control, typed);
  if (!explode && style !== "deepObject" && !kind.startsWith("file"))
    return itemsOf(value).length ? [[name, itemsOf(value)]] : [];
  const spreads = style !== "deepObject" && hasMembers(value) && !Array.isArray(value);
  const flat = spreads
    ? Object.entries(value).flatMap(([key, member]) => flattened(key, member))
    : flattened(name, value);
  return flat.map(([key, item]) => [key, [item]]);
}

/** @param {Control} control */
function separatorOf({ style }) {
  return { spaceDelimited: " ", pipeDelimited: "|", tabDelimited: "\t" }[style] ?? ",";
}

/**
 * The `name=value` pairs of a parameter in the query or among the cookies.
 * @param {Control} control
 * @param {Typed} typed
 */
function writtenPairs(control, typed) {
  /** @param {string | File} item */
  const escape = (item) => {
    if (control.style === "cookie") return String(item);
    if (control.allow_reserved) return escapeButReserved(String(item)).replace(/[#&+]/g, escapeAll);
    return escapeInQuery(String(item));
  };
  const separator = separatorOf(control).replace(/[^,]/, escapeAll);
  return pairsOf(control, typed).map(
    ([name, items]) => `${control.in === "cookie" ? name : escapeInQuery(name)}=${items.map(escape).join(separator)}`,
  );
}

/**
 * @param {Call} call
 * @param {Typed[]} typed
 * @returns {[string, string[]]} The path, and the pairs of the query.
 */
function target({ path, query, parameters }, typed) {
  /** @param {(string | number)[]} parts */
  const text = (parts) =>
    parts
      .map((part) =>
        typeof part === "string" ? part : inline(parameters[part], asData(parameters[part], typed[part]), escapeAll),
      )
      .join("");
  const pairs = query.flatMap((part) => {
    if (typeof part !== "number") return [text(part).replace(/^[?&]+/, "")];
    return writtenPairs(parameters[part], typed[part]);
  });
  const written = text(path).replaceAll("[", "%5B").replaceAll("]", "%5D");
  return [typeof path[1] === "number" ? written.replace(/^\/\//, "/") : written, pairs.filter(Boolean)];
}

/** @param {Filled} filled */
function isBodyEmpty({ members, body }) {
  return body === null && members.every((typed) => typed === null);
}

/**
 * @param {CallBody} body
 * @param {Filled} filled
 * @returns {Outgoing["body"]}
 */
function bodyOf({ encoding, members, is_optional }, filled) {
  if (is_optional && isBodyEmpty(filled)) return null;
  if (!members.length) return Array.isArray(filled.body) ? filled.body[0] : filled.body;
  const parts = members.flatMap((member, at) =>
    pairsOf(member, filled.members[at]).map(([name, items]) => {
      const [first, type] = [items[0], member.media_type];
      // `image/*` says what is taken, and a part must say what it is.
      if (first instanceof File)
        return {
          name,
          value: first,
          type: type && !/[*,]/.test(type) ? type : first.type || "application/octet-stream",
        };
      return { name, value: items.join(separatorOf(member)), type };
    }),
  );
  return encoding === "multipart"
    ? parts
    : parts.map(({ name, value }) => `${escapeInQuery(name)}=${escapeInQuery(String(value))}`).join("&");
}

/**
 * The way to authenticate with the server on show.
 * @param {Call} call
 */
function wayInUse(call) {
  return chosenWay(call, chosenServer(call));
}

/**
 * @param {Call} call
 * @param {string} server
 * @param {Filled} filled
 * @returns {Outgoing}
 */
function makeRequest(call, server, filled) {
  const [path, pairs] = target(call, filled.parameters);
  /** @type {Outgoing} */
  const request = {
    method: call.method,
    url: "",
    headers: [],
    body: call.body && bodyOf(call.body, filled),
    secrets: [],
  };
  /** @type {string[]} */
  const cookies = [];
  for (const credential of chosenWay(call, server)) {
    const secret = secretOf(credential, server) || (credential.is_authored && credential.shown);
    if (!secret) continue;
    const written = credential.in === "query" ? escapeInQuery(secret) : secret;
    request.secrets.push(written);
    if (credential.in === "query") pairs.push(`${escapeInQuery(credential.key)}=${written}`);
    else if (credential.in === "cookie") cookies.push(`${credential.key}=${written}`);
    else request.headers.push([credential.key, credential.prefix + written]);
  }
  call.parameters.forEach((control, at) => {
    const typed = filled.parameters[at];
    if (control.in === "header" && typed !== null)
      request.headers.push([control.name, inline(control, asData(control, typed), String)]);
    if (control.in === "cookie") cookies.push(...writtenPairs(control, typed));
  });
  if (cookies.length) request.headers.push(["Cookie", cookies.join("; ")]);
  if (call.body && request.body !== null && !Array.isArray(request.body)) {
    const isWide = request.body instanceof File && /[*,]/.test(call.body.media_type);
    request.headers.push(["Content-Type", (isWide && /** @type {File} */ (request.body).type) || call.body.media_type]);
  }
  return {
    ...request,
    url: server + path + (pairs.length ? `${path.includes("?") ? "&" : "?"}${pairs.join("&")}` : ""),
  };
}
