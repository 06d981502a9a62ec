// What Send does, and how a console's panels follow its fields.
/* global say, element, exchange, asCurl, wholeText, keptBack, problemsOf, prepareRequest, displayedUrl, sentValues */
/* global changesData, idempotencyKeys, requestBar, requestPreview, replyPanel, describeRecentRequest */
/* global keepRecentRequest, UNDOCUMENTED_BODY */
/* exported requestSender */

/**
 * @typedef {{status: number, headers: Headers, text: string}} ReadReply `text` is empty for a download.
 * @typedef {PreparedRequest & {server: string | undefined, typed: FormContent, content: FormContent}} RequestDraft
 * `content` is `typed` with its idempotency keys.
 */

const MOST_LISTED_PROBLEMS = 8;

/**
 * Text that is equal for two drafts if they make the same request, apart from the keys that are new each time.
 * @param {Call} call
 * @param {RequestDraft} draft
 */
function draftFingerprint(call, { server, typed }) {
  return JSON.stringify(prepareRequest(call, server, typed), (_, value) =>
    value instanceof File ? [value.name, value.size, value.lastModified] : value,
  );
}

/**
 * Lists in `region` what is wrong with a request that can be sent all the same.
 * @param {HTMLElement} region
 * @param {Call} call
 * @param {RequestDraft} draft
 */
function showRequestAdvice(region, call, { request, content }) {
  const problems = [];
  if (request) {
    // A body that the endpoint does not document has no rules to break.
    const body = call.body === UNDOCUMENTED_BODY ? null : call.body;
    problems.push(...problemsOf({ ...call, body }, content));
    problems.push(...keptBack(request).map((name) => say("kept_back", name)));
  }

  const items = problems.slice(0, MOST_LISTED_PROBLEMS).map((problem) => element("li", {}, problem));
  const parts = items.length ? [element("ul", {}, ...items), element("p", { class: "hint" }, say("send_anyway"))] : [];
  // A live region would read the same words out again.
  if (parts.map((part) => part.textContent).join("") !== region.textContent) region.replaceChildren(...parts);
}

/**
 * After each reply, the event `try-it-reply` bubbles from `form`.
 * @param {HTMLFormElement} form
 * @param {string} id
 * @param {Call} call
 * @param {RequestFields} fields
 * @param {() => string | undefined} serverOnShow
 */
function requestSender(form, id, call, fields, serverOnShow) {
  const keys = idempotencyKeys(call);
  const bar = requestBar(call.method, submit, () => pending?.abort());
  const problems = element("div", { class: "advice", "aria-live": "polite" });
  const preview = requestPreview(takeCurlCommand);
  const reply = replyPanel();

  /** @type {AbortController | undefined} */
  let pending;
  /** @type {{request: Outgoing, fingerprint: string} | undefined} The request whose outcome is on show. */
  let answered;
  /** @type {string | undefined} The refusal that is on show in place of a reply. */
  let shownRefusal;
  let confirmedUrl = "";

  /** @returns {RequestDraft} */
  function currentDraft() {
    const server = serverOnShow();
    fields.followServer(server ?? "");
    const typed = fields.read();
    const content = keys.addTo(typed);
    return { ...prepareRequest(call, server, content), server, typed, content };
  }

  function refresh() {
    const draft = currentDraft();
    bar.show(draft);
    preview.show(draft.request);
    showRequestAdvice(problems, call, draft);

    if (shownRefusal && shownRefusal !== draft.refusal?.reason) showMessage("");
    const isEarlier = answered && answered.fingerprint !== draftFingerprint(call, draft);
    reply.markAsEarlier(isEarlier ? answered?.request : undefined);
  }

  /** @param {string} message Takes the place of the reply. */
  function showMessage(message) {
    answered = undefined;
    shownRefusal = undefined;
    reply.show(message ? [element("p", {}, message)] : []);
    reply.markAsEarlier(undefined);
  }

  /** The command is a request of its own, so it uses up the idempotency keys. */
  function takeCurlCommand() {
    const { request } = currentDraft();
    const command = request ? wholeText(asCurl(request)) : "";
    keys.renew();
    refresh();
    return command;
  }

  /** @param {Refusal} refusal */
  function refuse({ reason, key }) {
    showMessage(reason);
    shownRefusal = reason;
    if (key) fields.focus(key);
  }

  /** @param {Outgoing} request */
  function isConfirmed(request) {
    if (request.method !== "DELETE" || request.url === confirmedUrl) return true;
    if (!confirm(say("confirm", request.method, displayedUrl(request)))) return false;
    confirmedUrl = request.url;
    return true;
  }

  function submit() {
    // The server may act on both of two requests, so a second one has to wait for the reply or for Cancel.
    if (pending && changesData(call.method)) return;
    const draft = currentDraft();
    if (draft.refusal) refuse(draft.refusal);
    else if (isConfirmed(draft.request)) send(draft, draft.request);
  }

  /**
   * @param {RequestDraft} draft
   * @param {Outgoing} request
   */
  async function send(draft, request) {
    // The reader may change the form while the request is under way.
    const fingerprint = draftFingerprint(call, draft);
    const recent = describeRecentRequest(id, call, draft.server, draft.typed, request.secrets);

    pending?.abort();
    const own = new AbortController();
    pending = own;
    bar.setSending(true);
    showMessage(say("sending"));
    keys.renew();

    /** @type {ReadReply | undefined} */
    let read;
    const outcome = await exchange(call, request, own.signal, (result) => (read = result));
    if (pending !== own) return;
    pending = undefined;
    bar.setSending(false);

    const place = reply.show(outcome);
    answered = { request, fingerprint };
    shownRefusal = undefined;
    keepRecentRequest({ ...recent, status: read?.status });
    refresh();

    if (read) {
      const { method, url, headers, body } = request;
      const sent = { method, url, headers, values: sentValues(call, draft.content), body };
      const detail = { id, call, request: sent, ...read, place };
      form.dispatchEvent(new CustomEvent("try-it-reply", { bubbles: true, detail }));
    }
    reply.reveal();
  }

  document.addEventListener("requests-forgotten", () => {
    // A reply that came later would put its request back among the recent ones.
    pending?.abort();
    pending = undefined;
    bar.setSending(false);
    showMessage("");
  });

  return { bar: bar.node, problems, preview: preview.node, reply: reply.node, submit, refresh, showMessage };
}
