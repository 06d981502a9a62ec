// A server on loopback that takes any method, keeps the last request, and answers with an error.
import { createServer } from "node:net";
import { gzipSync } from "node:zlib";

export const REPLY = "no-such-thing";
const OPEN = "Connection: close\r\nAccess-Control-Allow-Origin: *\r\n";

export async function startRecorder() {
  const recorder = { arrived: undefined };
  const server = createServer((socket) => {
    let bytes = Buffer.alloc(0);
    socket.on("error", () => socket.destroy());
    socket.on("data", (chunk) => {
      bytes = Buffer.concat([bytes, chunk]);
      const request = parse(bytes);
      if (!request || socket.writableEnded) return;
      if (request.headers["access-control-request-method"])
        return socket.end(
          `HTTP/1.1 204 No Content\r\n${OPEN}Access-Control-Allow-Methods: *\r\nAccess-Control-Allow-Headers: *, Authorization\r\n\r\n`,
        );
      recorder.arrived = request;
      if (request.headers["accept-encoding"] === "gzip" && request.method !== "HEAD")
        return socket.end(compressedReply());
      socket.end(
        `HTTP/1.1 404 Not Found\r\n${OPEN}Content-Length: ${REPLY.length}\r\n${request.method === "HEAD" ? `X-Reply: ${REPLY}\r\n\r\n` : `\r\n${REPLY}`}`,
      );
    });
  });
  await new Promise((ready) => server.listen(0, "127.0.0.1", ready));
  return Object.assign(recorder, { port: server.address().port, close: () => server.close() });
}

function compressedReply() {
  // A text that does not repeat would be stored as it is, and so be readable without decoding.
  const body = gzipSync(REPLY.repeat(20));
  const head = `HTTP/1.1 404 Not Found\r\n${OPEN}Content-Encoding: gzip\r\nContent-Length: ${body.length}\r\n\r\n`;
  return Buffer.concat([Buffer.from(head), body]);
}

/** The request, once all of it is there. */
function parse(bytes) {
  const end = bytes.indexOf("\r\n\r\n");
  if (end < 0) return undefined;
  const [first, ...lines] = bytes.subarray(0, end).toString().split("\r\n");
  const [method, target] = first.split(" ");
  const headers = {};
  for (const line of lines) {
    const [, name, value] = /^([^:]*): *(.*)$/s.exec(line);
    headers[name.toLowerCase()] = name.toLowerCase() in headers ? `${headers[name.toLowerCase()]}, ${value}` : value;
  }
  const body = bytes.subarray(end + 4);
  return body.length < (Number(headers["content-length"]) || 0) ? undefined : { method, target, headers, body };
}

/** The body without what a library may choose: white space and escapes in JSON, escapes in a form, a boundary. */
export function content({ headers, body }) {
  const type = headers["content-type"] ?? "";
  if (type.startsWith("application/json")) return exactJson(body.toString());
  if (type.startsWith("application/x-www-form-urlencoded")) return [...new URLSearchParams(body.toString())];
  if (!type.startsWith("multipart/")) return body;
  const parts = `\r\n${body.toString("latin1")}`.split(`\r\n--${type.split("boundary=")[1]}`).slice(1, -1);
  return parts.map((part) => {
    const end = part.indexOf("\r\n\r\n");
    return [Buffer.from(part.slice(2, end), "latin1").toString(), Buffer.from(part.slice(end + 4), "latin1")];
  });
}

/** A number becomes its digits and its exponent, so that none is rounded. */
export function exactJson(text) {
  const exact = (token, whole, fraction = "", exponent = "0") => {
    if (whole === undefined) return token;
    const digits = (whole + fraction).replace(/0+$/, "");
    return JSON.stringify({
      number: /[1-9]/.test(digits) ? `${BigInt(digits)}e${Number(exponent) + whole.length - digits.length}` : "0",
    });
  };
  return JSON.parse(text.replace(/"(?:[^"\\]|\\.)*"|(-?\d+)(?:\.(\d+))?(?:[eE]([+-]?\d+))?/g, exact));
}

/** What arrived, as far as it is the sample's doing. */
export function summary(request, stated) {
  const [route, query] = request.target.split(/\?(.*)/s);
  const names = [
    "host",
    "authorization",
    "content-type",
    "transfer-encoding",
    ...Object.keys(stated).map((name) => name.toLowerCase()),
  ];
  return {
    method: request.method,
    target: [route.split("/").map(decodeURIComponent), [...new URLSearchParams(query)]],
    headers: Object.fromEntries(names.map((name) => [name, request.headers[name]?.replace(/; ?boundary=.*/, "")])),
    body: content(request),
  };
}
