// The request exactly as the browser will send it, or the reason why it must not be sent.
/* global say, makeRequest, asData, itemsOf, isSecretHeader */
/* exported prepareRequest, displayedUrl, sentValues, changesData, SECRET_MASK, REST_OF_QUERY */

/**
 * @typedef {Filled & {headers: [string, string][], restOfQuery: Typed}} FormContent `headers` are those that the reader
 * added. `restOfQuery` has the pairs of a followed URL that the endpoint does not document, as in `page=2&size=9`.
 * @typedef {{reason: string, key?: string}} Refusal `key` names the field at fault, as in `path.id`.
 * @typedef {{request: Outgoing, refusal?: undefined} | {request?: undefined, refusal: Refusal}} PreparedRequest
 */

/** The key of `restOfQuery` among values that go by keys such as `path.id`. */
const REST_OF_QUERY = "query";
const SECRET_MASK = "••••••••";
/** One dot or two, however often they are escaped. */
const DOT_SEGMENT = /^(\.|%(25)*2e){1,2}$/i;
const SEGMENT_SEPARATOR = /[/\\]|%2f|%5c/i;
const VALID_HEADER_NAME = /^[\w!#$%&'*+.^`|~-]+$/;

/** @param {string} method */
function changesData(method) {
  return !["GET", "HEAD", "OPTIONS"].includes(method);
}

/**
 * The items of a path value. A value that may hold slashes gives its segments, up to any query or fragment.
 * @param {Control} control
 * @param {Typed} typed
 */
function pathValueSegments(control, typed) {
  const items = itemsOf(asData(control, typed));
  if (control.style !== "reserved") return items;
  return items.flatMap((item) => item.split(/[?#]/)[0].split(SEGMENT_SEPARATOR));
}

/**
 * An empty value or a dot segment makes the URL that of another resource: `/apps/x/dynos/..` is `/apps/x/`.
 * @param {Call} call
 * @param {Filled} filled
 * @returns {Refusal | undefined}
 */
function pathRefusal(call, filled) {
  for (const position of call.path) {
    if (typeof position !== "number") continue;
    const control = call.parameters[position];
    if (control.kind === "none") continue;

    const key = `${control.in}.${control.name}`;
    const segments = pathValueSegments(control, filled.parameters[position]);
    if (segments.some((segment) => DOT_SEGMENT.test(segment))) {
      return { reason: say("path_dots", control.name), key };
    }
    if (control.required && segments.every((segment) => segment === "")) {
      return { reason: say("path_empty", control.name), key };
    }
  }
  return undefined;
}

/**
 * A header that the reader added replaces any other of its name.
 * @param {Outgoing} request
 * @param {[string, string][]} added
 */
function applyAddedHeaders(request, added) {
  const names = new Set(added.map(([name]) => name.toLowerCase()));
  request.headers = [...request.headers.filter(([name]) => !names.has(name.toLowerCase())), ...added];
  for (const [name, value] of added) {
    if (value && isSecretHeader(name)) request.secrets.push(value);
  }
}

/**
 * An endpoint may document a `Content-Type` header and no body. That header then describes a body that is added.
 * @param {Outgoing} request
 */
function keepFirstContentType(request) {
  const types = request.headers.filter(([name]) => name.toLowerCase() === "content-type");
  const repeats = types.slice(1);
  request.headers = request.headers.filter((header) => !repeats.includes(header));
}

/**
 * @param {Call} call
 * @param {string | undefined} server Undefined if the reader's is not a URL.
 * @param {FormContent} content
 * @returns {PreparedRequest}
 */
function prepareRequest(call, server, content) {
  if (!server) return { refusal: { reason: say("bad_server") } };

  const refusal = pathRefusal(call, content);
  if (refusal) return { refusal };

  const badHeader = content.headers.find(([name]) => !VALID_HEADER_NAME.test(name));
  if (badHeader) return { refusal: { reason: say("bad_header") } };

  const request = makeRequest(call, server, content);
  const url = URL.parse(request.url);
  if (!url || url.origin !== new URL(server).origin) return { refusal: { reason: say("bad_server") } };

  url.hash = "";
  if (content.restOfQuery) url.search += `${url.search ? "&" : ""}${content.restOfQuery}`;
  request.url = url.href;
  applyAddedHeaders(request, content.headers);
  keepFirstContentType(request);
  return { request };
}

/**
 * The request's URL, with a mask for each secret in its query.
 * @param {Outgoing} request
 */
function displayedUrl({ url, secrets }) {
  return url.replace(/([?&][^=&]*=)([^&]*)/g, (pair, name, value) =>
    secrets.includes(value) ? name + SECRET_MASK : pair,
  );
}

/**
 * What is sent for each parameter, by keys such as `path.id`. Credentials are not among them.
 * @param {Call} call
 * @param {FormContent} content
 */
function sentValues(call, content) {
  /** @type {Record<string, Typed>} */
  const values = {};
  for (const [position, control] of call.parameters.entries()) {
    const typed = content.parameters[position];
    if (typed !== null && control.in !== "cookie") values[`${control.in}.${control.name}`] = typed;
  }
  for (const [name, value] of content.headers) {
    if (!isSecretHeader(name)) values[`header.${name}`] = value;
  }
  if (content.restOfQuery) values[REST_OF_QUERY] = content.restOfQuery;
  return values;
}
