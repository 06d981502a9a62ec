// Each sample runs in its own language against a recorder on loopback. curl must send what the schema says, every
// other language what curl sends, and each must print the reply, which has an error status.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { awkwardApi, NOTHING } from "./awkward.js";
import { REPLY, startRecorder, summary } from "./recorder.js";
import { runners } from "./runners.js";

const recorder = await startRecorder();
after(() => recorder.close());

const HOST = `127.0.0.1:${recorder.port}`;
const { api, links, CASES } = awkwardApi(HOST);
const { endpoints } = JSON.parse(api.docs("model")).sections[0];

/** The request that a link describes. It is worked out from the test case alone. */
function asTheSchemaSays(link) {
  const { target, headers, body } = CASES[link.title];
  const usualHeaders = {
    host: HOST,
    authorization: undefined,
    "content-type": body === undefined ? undefined : (link.encType ?? "application/json"),
    "transfer-encoding": undefined,
  };
  return {
    method: link.method,
    target: target ?? [["", "v1", ...link.href.split("/").slice(1)], []],
    headers: { ...usualHeaders, ...headers },
    body: body ?? NOTHING,
  };
}

const byCurl = [];
for (const [language, prepare] of Object.entries(runners(api, recorder.port))) {
  test(`samples in ${language}`, async (t) => {
    const run = await prepare(
      endpoints.map(({ samples }) => samples.find((sample) => sample.language === language).code),
    );
    for (const [at, link] of links.entries()) {
      await t.test(`${link.title} in ${language}`, async () => {
        recorder.arrived = undefined;
        const printed = await run(at);
        const sent = summary(recorder.arrived, endpoints[at].request.headers);
        if (language === "curl") byCurl[at] = sent;
        assert.deepEqual(sent, language === "curl" ? asTheSchemaSays(link) : byCurl[at]);
        assert.ok(printed.includes(REPLY), printed);
        if (/^(POST|PUT|PATCH)$/.test(link.method))
          assert.equal(recorder.arrived.headers["content-length"], String(recorder.arrived.body.length));
      });
    }
  });
}
