// Takes the values of a link from a request and its reply, as src/export/console/reply_link.rs describes.
/* global parseExactJson, exactJsonText, jsonTypeOf */
/* exported parsedIfJson, linkValueOf, linkValueText */

/**
 * @typedef {object} ReplyEvent The `detail` of the event `try-it-reply`.
 * @property {string} id
 * @property {Call} call
 * @property {{method: string, url: string, values: LinkValues, body: unknown}} request
 * @property {number} status
 * @property {Headers} headers
 * @property {string} [text]
 * @property {HTMLElement} place
 * @typedef {Record<string, Typed>} LinkValues The contents of controls, by keys such as `path.id`.
 * @typedef {Record<string, any>} LinkValue An object whose only key says how to get a value.
 * @typedef {{value: any, key?: string | number, parent?: ReplyPlace}} ReplyPlace A value in the body of a reply.
 */

/** @param {unknown} text */
function parsedIfJson(text) {
  try {
    return typeof text === "string" ? parseExactJson(text) : undefined;
  } catch {
    return undefined;
  }
}

/**
 * Follows a JSON Pointer, which is absolute as `/id` is, or relative to `start` as `1/id` and `0#` are.
 * @param {string} pointer
 * @param {ReplyPlace} start
 * @returns {any}
 */
function valueAtPointer(pointer, start) {
  const levelsUp = /^\d*/.exec(pointer)?.[0] ?? "";
  /** @type {ReplyPlace | undefined} */
  let place = start;
  if (levelsUp === "") {
    while (place.parent) place = place.parent;
  }
  for (let level = 0; place && level < Number(levelsUp); level++) place = place.parent;

  const rest = pointer.slice(levelsUp.length);
  if (rest === "#") return place?.key?.toString();
  if (rest !== "" && !rest.startsWith("/")) return undefined;

  let value = place?.value;
  for (const token of rest.split("/").slice(1)) {
    const key = token.replaceAll("~1", "/").replaceAll("~0", "~");
    const canHaveKey = Array.isArray(value) ? /^\d+$/.test(key) : jsonTypeOf(value) === "object";
    if (!canHaveKey || !Object.hasOwn(value, key)) return undefined;
    value = value[key];
  }
  return value;
}

/**
 * @param {string} key
 * @param {LinkValues} values
 */
function sentValueOf(key, values) {
  if (!key.startsWith("header.")) return values[key];
  const sameHeader = Object.keys(values).find((other) => other.toLowerCase() === key.toLowerCase());
  return values[sameHeader ?? key];
}

/**
 * Returns the value, or `undefined` if the exchange lacks it or a part of it.
 * @param {LinkValue} from
 * @param {ReplyPlace} place The value that the link is on.
 * @param {ReplyEvent} event
 * @returns {any}
 */
function linkValueOf(from, place, event) {
  const [[kind, argument]] = Object.entries(from);
  /** @param {LinkValue[]} parts */
  const valuesOf = (parts) => {
    const values = parts.map((part) => linkValueOf(part, place, event));
    return values.includes(undefined) ? undefined : values;
  };

  switch (kind) {
    case "reply": {
      const found = /** @type {string[]} */ (argument).map((pointer) => valueAtPointer(pointer, place));
      return found.find((value) => value !== undefined && value !== null) ?? found[0];
    }
    case "reply_header":
      return new Map(event.headers).get(argument.toLowerCase());
    case "sent":
      return sentValueOf(argument, event.request.values) ?? undefined;
    case "sent_body":
      return valueAtPointer(argument, { value: parsedIfJson(event.request.body) });
    case "exchange":
      return argument === "status" ? parseExactJson(String(event.status)) : Reflect.get(event.request, argument);
    case "constant":
      return parseExactJson(argument);
    case "text": {
      const pieces = valuesOf(argument);
      return pieces?.includes(null) ? undefined : pieces?.map(linkValueText).join("");
    }
    case "list":
      return valuesOf(argument);
    default: {
      const members = new Map(argument);
      const values = valuesOf([...members.values()]);
      return values && Object.fromEntries([...members.keys()].map((name, position) => [name, values[position]]));
    }
  }
}

/**
 * A scalar as plain text, and anything else as JSON.
 * @param {any} value
 * @returns {string}
 */
function linkValueText(value) {
  return typeof value === "string" ? value : exactJsonText(value);
}
