// Runs request samples, each with its language's own tools.
import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { connect } from "node:net";
import path from "node:path";
import { promisify } from "node:util";
import { gunzipSync } from "node:zlib";

/** For each language, a function that takes all of its samples and gives one that runs the nth and returns its output. */
export function runners({ folder, write }, port) {
  const env = { ...process.env, no_proxy: "*", NO_PROXY: "*" };
  const run = async (program, ...words) =>
    (await promisify(execFile)(program, words, { cwd: folder, env, timeout: 300_000 })).stdout;
  const script = (extension, program) => (samples) => (at) => {
    write(`sample.${extension}`, samples[at]);
    return run(program, `sample.${extension}`);
  };
  return {
    curl: script("sh", "sh"),
    javascript: script("mjs", process.execPath),
    python: script("py", process.env.PYTHON ?? "python3"),
    ruby: script("rb", "ruby"),
    php: script("php", "php"),
    http: (samples) => (at) => sendText(samples[at], folder, port),
    // Linking is slow, so the samples become functions of one program. Each keeps its file, and so its own imports.
    async go(samples) {
      const names = samples.map((_, at) => `sample${at}`);
      samples.forEach((code, at) => write(`go/${names[at]}.go`, code.replace("func main()", `func ${names[at]}()`)));
      write(
        "go/main.go",
        `package main\nimport "os"\nfunc main() { map[string]func(){${names.map((name) => `"${name}": ${name}`)}}[os.Args[1]]() }`,
      );
      await run("go", "build", "-o", "go/samples", "go/main.go", ...names.map((name) => `go/${name}.go`));
      return (at) => run(path.join(folder, "go/samples"), names[at]);
    },
    async java(samples) {
      samples.forEach((code, at) => write(`java/sample${at}/Main.java`, `package sample${at}; ${code}`));
      await run("javac", "-encoding", "ascii", ...samples.map((_, at) => `java/sample${at}/Main.java`));
      return (at) => run("java", "-XX:TieredStopAtLevel=1", "-cp", "java", `sample${at}.Main`);
    },
  };
}

/** Does what a client of `.http` files does: it puts in each file, and then the length. */
async function sendText(code, folder, port) {
  const [head, ...rest] = code.split("\n\n");
  const pieces = rest.join("\n\n").split(/^< (upload[\w.-]*)$/m);
  const body = Buffer.concat(
    pieces.map((piece, at) => (at % 2 ? readFileSync(path.join(folder, piece)) : Buffer.from(piece))),
  );
  const length = pieces.length > 1 ? `Content-Length: ${body.length}\r\n` : "";
  const socket = connect(port, "127.0.0.1");
  socket.write(Buffer.concat([Buffer.from(`${head.replaceAll("\n", "\r\n")}\r\n${length}\r\n`), body]));
  const reply = Buffer.concat(await socket.toArray());
  const isGzip = reply.includes("Content-Encoding: gzip");
  return (isGzip ? gunzipSync(reply.subarray(reply.indexOf("\r\n\r\n") + 4)) : reply).toString();
}
