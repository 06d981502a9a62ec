// Sending a request, and showing the reply. All of a reply is put into the page as text.
/* global say, siteRoot, element, copyingButton, maskedCode, wholeText, utf8Bytes, QUOTED, JSON_TOKEN */
/* exported exchange, keptBack, asCurl */

/** A longer reply is offered as a download. */
const SHOWN_BYTES = 500_000;
/** The headers that a page may not set. */
const BROWSERS_OWN =
  /^(accept-charset|accept-encoding|connection|cookie2?|date|dnt|expect|host|keep-alive|origin|referer|te|trailer|transfer-encoding|upgrade|via|proxy-.*|sec-.*)$/i;

/** @param {Outgoing} request */
function keptBack({ headers }) {
  return headers.map(([name]) => name).filter((name) => BROWSERS_OWN.test(name));
}

/**
 * `FormData` would make a file of any part that has a type, and rewrite line ends.
 * @param {FormPart[]} parts
 */
function multipart(parts) {
  const boundary = `----hyperdocs${crypto.getRandomValues(new Uint32Array(3)).join("")}`;
  /** @param {string} name */
  const quoted = (name) => `"${name.replace(/["\r\n]/g, encodeURIComponent)}"`;
  const chunks = parts.flatMap(({ name, value, type }) => {
    const file = value instanceof File ? `; filename=${quoted(value.name)}` : "";
    return [
      `--${boundary}\r\nContent-Disposition: form-data; name=${quoted(name)}${file}\r\n${type ? `Content-Type: ${type}\r\n` : ""}\r\n`,
      value,
      "\r\n",
    ];
  });
  return new Blob([...chunks, `--${boundary}--\r\n`], { type: `multipart/form-data; boundary=${boundary}` });
}

/**
 * The request goes past the cache, without cookies, and follows no redirect. So it reaches the server on show, and
 * no other.
 * @param {Outgoing} request
 * @param {AbortSignal} signal
 */
function forFetch({ method, url, headers, body }, signal) {
  return new Request(url, {
    method,
    headers: headers.map(([name, value]) => /** @type {[string, string]} */ ([name, utf8Bytes(value)])),
    body: Array.isArray(body) ? multipart(body) : body,
    signal,
    cache: "no-store",
    credentials: "omit",
    redirect: "manual",
    referrerPolicy: "no-referrer",
  });
}

/** @param {Outgoing} request */
function asCurl({ method, url, headers, body, secrets }) {
  /** @param {string} text */
  const word = (text) => `'${QUOTED.curl(text)}'`;
  /** @param {string} text */
  const formWord = (text) => `"${text.replace(/[\\"]/g, "\\$&")}"`;
  /** @param {FormPart} part */
  const partOption = ({ name, value, type }) =>
    type
      ? `-F ${word(`${name}=${value instanceof File ? `@${formWord(value.name)}` : formWord(value)};type=${type}`)}`
      : `--form-string ${word(`${name}=${value}`)}`;
  const ofNoBody = /^(POST|PUT|PATCH)$/.test(method) ? ["-H 'Content-Length: 0'"] : [];
  const ofBody = Array.isArray(body)
    ? body.map(partOption)
    : body instanceof File
      ? [`--data-binary ${word(`@${body.name}`)}`]
      : body === null
        ? ofNoBody
        : [`--data-raw ${word(body)}`];
  const verb = method === "HEAD" ? "--head" : `-i -X ${/^[\w-]+$/.test(method) ? method : word(method)}`;
  // curl reads brackets and braces in a URL as ranges and lists.
  const globbing = /[[\]{}]/.test(url) ? " --globoff" : "";
  const lines = [
    `curl ${verb}${globbing} ${word(url)}`,
    ...headers.map(([name, value]) => `-H ${word(value ? `${name}: ${value}` : `${name};`)}`),
    ...ofBody,
  ];
  return maskedCode(lines.join(" \\\n  "), secrets.map(QUOTED.curl));
}

/**
 * Why there is no reply, and the same request for a terminal.
 * @param {string} why
 * @param {Outgoing} request
 */
function withCurl(why, request) {
  const code = asCurl(request);
  const copy = copyingButton(say("copy_curl"), () => wholeText(code));
  return [element("p", {}, why), element("div", { class: "card code" }, element("pre", {}, code)), copy];
}

/**
 * JSON indented and coloured token by token, so that numbers keep their digits.
 * @param {string} text
 */
function colouredJson(text) {
  const [code, tokens] = [element("code"), text.match(JSON_TOKEN) ?? []];
  let depth = 0;
  const lineBreak = () => `\n${"  ".repeat(Math.min(depth, 50))}`;
  tokens.forEach((token, at) => {
    const colour =
      token[0] === '"'
        ? tokens[at + 1] === ":"
          ? "k"
          : "s"
        : /^[-\d]/.test(token)
          ? "n"
          : /^\w/.test(token)
            ? "w"
            : "";
    if (colour) return code.append(element("span", { class: colour }, token));
    const [opens, closes] = ["{[".includes(token), "}]".includes(token)];
    const isEmpty = opens ? "}]".includes(tokens[at + 1]) : closes && "{[".includes(tokens[at - 1]);
    depth += Number(opens) - Number(closes);
    code.append(isEmpty ? token : closes ? lineBreak() + token : token === ":" ? ": " : token + lineBreak());
  });
  return code;
}

/**
 * Markup as text, with its tags coloured.
 * @param {string} text
 */
function colouredMarkup(text) {
  const code = element("code");
  text.split(/(<[^<>]+>)/).forEach((piece, at) => code.append(at % 2 ? element("span", { class: "k" }, piece) : piece));
  return code;
}

/** @param {string} text */
function coloured(text) {
  try {
    JSON.parse(text);
    return colouredJson(text);
  } catch {
    return /^\s*</.test(text) ? colouredMarkup(text) : element("code", {}, text);
  }
}

/**
 * The text of a reply, unless it is huge or binary.
 * @param {Blob} content
 * @param {string} type
 */
async function textOf(content, type) {
  if (
    content.size > SHOWN_BYTES ||
    /^(image\/(?!svg)|audio\/|video\/|font\/|application\/(pdf|zip|gzip|octet-stream))/i.test(type)
  )
    return undefined;
  try {
    const text = new TextDecoder(/charset="?([\w-]+)/i.exec(type)?.[1], { fatal: true }).decode(
      await content.arrayBuffer(),
    );
    return text.includes("\0") ? undefined : text;
  } catch {
    return undefined;
  }
}

/**
 * Its type is plain bytes, so that opening the link shows no page.
 * @param {Blob} content
 * @param {Headers} headers
 */
function downloadLink(content, headers) {
  const stated = /filename="?([^";]+)/.exec(headers.get("Content-Disposition") ?? "")?.[1];
  const extension = /[/+]([a-z\d]{2,4})(;|$)/i.exec(headers.get("Content-Type") ?? "")?.[1] ?? "bin";
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  return element(
    "a",
    { class: "chip", href, download: stated ?? `reply.${extension}` },
    say("download", content.size.toLocaleString(document.documentElement.lang || undefined)),
  );
}

/**
 * The status and the time of a reply, with a link to the response that documents it.
 * @param {Call} call
 * @param {Response} reply
 * @param {number} milliseconds
 */
function replyHeadLine(call, reply, milliseconds) {
  const status = String(reply.status);
  const head = element(
    "p",
    { class: "reply-head" },
    element("span", { class: "status", "data-status": status }, `${status} ${reply.statusText}`),
    " ",
    element("span", { class: "hint" }, say("time", Math.round(milliseconds))),
    " ",
  );
  for (const name of [status, `${status[0]}XX`, "default"]) {
    const documented = call.responses.find(([known]) => known === name);
    if (!documented) continue;
    head.append(element("a", { href: siteRoot.href + documented[1] }, say("documented")));
    break;
  }
  return head;
}

/**
 * @param {Call} call
 * @param {Response} reply
 * @param {number} started
 * @param {(reply: ReadReply) => void} [onRead]
 */
async function shownReply(call, reply, started, onRead) {
  const content = await reply.blob();
  const head = replyHeadLine(call, reply, performance.now() - started);
  const text = await textOf(content, reply.headers.get("Content-Type") ?? "");
  onRead?.({ status: reply.status, headers: reply.headers, text: text ?? "" });

  const lines = [...reply.headers].map(([name, value]) => `${name}: ${value}`).join("\n");
  const headers = element("details", { open: "" }, element("summary", {}, say("headers")), element("pre", {}, lines));
  if (!content.size) return [head, headers];
  if (text === undefined) return [head, downloadLink(content, reply.headers), headers];

  const code = coloured(text);
  head.append(copyingButton(say("copy_reply"), () => code.textContent ?? ""));
  return [head, element("pre", {}, code), headers];
}

/**
 * Sends `request`.
 * @param {Call} call
 * @param {Outgoing} request
 * @param {AbortSignal} signal
 * @param {(reply: ReadReply) => void} [onRead] Called if a reply could be read.
 * @returns {Promise<Node[]>} What came of it.
 */
async function exchange(call, request, signal, onRead) {
  let sent;
  try {
    sent = forFetch(request, signal);
  } catch {
    return withCurl(say("unsendable"), request);
  }

  try {
    const started = performance.now();
    const reply = await fetch(sent);
    if (reply.type === "opaqueredirect") return withCurl(say("redirected"), request);
    return await shownReply(call, reply, started, onRead);
  } catch {
    if (signal.aborted) return [element("p", {}, say("cancelled"))];
    const origin = location.protocol === "file:" ? "*" : location.origin;
    return withCurl(say("blocked", new URL(request.url).host, origin), request);
  }
}
