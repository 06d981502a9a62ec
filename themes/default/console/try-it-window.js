// The console of one endpoint: its form, and what Send does. This file runs last.
/* global api, say, element, access, keepAccess, serverFor, chosenServer, knownServers, problemsOf, makeRequest */
/* global secretKey, exchange, keptBack, controlFor, labelledRow, textArea, fileInput, smallButton, fillSamples, wholeText */

const SHOWN_PROBLEMS = 8;

/**
 * A field for something that is entered once, and that every console on the page shows.
 * @param {Record<string, string>} attributes
 * @param {() => string} current
 * @param {(text: string) => void} set
 */
function accessField(attributes, current, set) {
  const input = element("input", {
    autocomplete: "off",
    autocapitalize: "off",
    spellcheck: "false",
    dir: "ltr",
    ...attributes,
  });
  input.value = current();
  input.addEventListener("input", () => (set(input.value), keepAccess()));
  document.addEventListener("access-changed", () => input.value !== current() && (input.value = current()));
  return input;
}

/** @param {Call} call */
function serverRow(call) {
  const set = (/** @type {string} */ url) => void access.servers.set(call.server, url);
  const known = knownServers(call);
  const chips = known.map(({ url, description }) => {
    const name = description && description.length <= 24 ? description.replace(/\.$/, "") : url.replace(/^.*?\/\//, "");
    const chip = smallButton(name, () => (set(url), keepAccess()), { title: description ?? url });
    const mark = () => (chip.ariaPressed = String(chosenServer(call) === url));
    document.addEventListener("access-changed", mark);
    mark();
    return chip;
  });
  const input = accessField({ inputmode: "url" }, () => chosenServer(call), set);
  return labelledRow(
    say("server"),
    "",
    input,
    ...(known.length > 1 ? [element("div", { class: "chips" }, ...chips)] : []),
  );
}

/** @param {Call} call */
function credentialRows(call) {
  return [...new Map(call.ways.flat().map((credential) => [credential.name, credential])).values()].map(
    ({ name, prefix, shown, is_authored }) => {
      const key = () => secretKey(name, chosenServer(call));
      const set = (/** @type {string} */ text) =>
        void (text ? access.secrets.set(key(), text) : access.secrets.delete(key()));
      const placeholder = /^basic $/i.test(prefix) ? say("user_and_password") : is_authored ? (shown ?? "") : "";
      return labelledRow(
        name,
        prefix.trim() || say("credential"),
        accessField({ type: "password", placeholder }, () => access.secrets.get(key()) ?? "", set),
      );
    },
  );
}

/**
 * @param {Control[]} controls
 * @param {Typed[][]} examples What the controls hold in each example.
 */
function inputsFor(controls, examples) {
  const inputs = controls.map((control, at) =>
    controlFor(
      control,
      examples.map((example) => example[at]),
    ),
  );
  const rows = controls.flatMap(({ name, kind, required, in: place }, at) => {
    const hint = [place === "body" ? "" : place, required ? say("required") : ""].filter(Boolean).join(" · ");
    return kind === "none" ? [] : [labelledRow(name, hint, inputs[at].node)];
  });
  return { inputs, rows };
}

/**
 * The row of a body in one media type.
 * @param {CallBody} body
 * @param {BodyExample[]} examples
 */
function bodyRow(body, examples) {
  const { inputs, rows } = inputsFor(
    body.members,
    examples.map((example) => example.members),
  );
  const whole = body.encoding === "file" ? fileInput(body.media_type, false) : textArea();
  const row = body.members.length
    ? element("fieldset", {}, element("legend", {}, say("body")), ...rows)
    : labelledRow(say("body"), body.media_type, whole.node);
  return { body, inputs, whole, row };
}

/**
 * The rows of the parameters and the body. An example in another media type replaces the row of the body, and
 * `call.body` with it.
 * @param {Call} call
 * @returns {{rows: HTMLElement[], read: () => Filled, fill: (example: number) => void}}
 */
function requestRows(call) {
  const { examples } = call;
  const { inputs, rows } = inputsFor(
    call.parameters,
    examples.map((example) => example.parameters),
  );
  const usual = call.body && bodyRow(call.body, examples);
  const others = (call.other_bodies ?? []).map((body, at) =>
    bodyRow(
      body,
      examples.flatMap(({ other_body }) => (other_body?.position === at ? [other_body] : [])),
    ),
  );
  let shown = usual;
  return {
    rows: usual ? [...rows, usual.row] : rows,
    read: () => ({
      parameters: inputs.map((input) => input.read()),
      members: shown?.inputs.map((input) => input.read()) ?? [],
      body: shown?.whole.read() ?? null,
    }),
    fill(position) {
      const example = examples[position] ?? examples[0];
      inputs.forEach((input, at) => input.fill(example.parameters[at]));
      const next = example.other_body ? others[example.other_body.position] : usual;
      if (!next) return;
      if (next !== shown) shown?.row.replaceWith(next.row);
      shown = next;
      call.body = next.body;
      const values = example.other_body ?? example;
      next.inputs.forEach((input, at) => input.fill(values.members[at]));
      next.whole.fill(values.body);
    },
  };
}

/**
 * The request, unless its URL would lead anywhere but to the server on show.
 * @param {Call} call
 * @param {Filled} filled
 */
function requestToTheServer(call, filled) {
  const server = serverFor(chosenServer(call));
  const request = server ? makeRequest(call, server, filled) : undefined;
  return server && request && URL.parse(request.url)?.origin === new URL(server).origin ? request : undefined;
}

/**
 * @param {Call} call
 * @param {Filled} filled
 * @returns {HTMLElement[]}
 */
function advice(call, filled) {
  const request = requestToTheServer(call, filled);
  if (!request) return [element("p", {}, say("bad_server"))];
  const problems = [...problemsOf(call, filled), ...keptBack(request).map((name) => say("kept_back", name))];
  const items = problems.slice(0, SHOWN_PROBLEMS).map((problem) => element("li", {}, problem));
  return items.length ? [element("ul", {}, ...items), element("p", { class: "hint" }, say("send_anyway"))] : [];
}

/**
 * Send and Cancel, and the region of the reply.
 * @param {Call} call
 * @param {() => Filled} read
 */
function sender(call, read) {
  const [send, reply] = [
    element("button", { type: "submit", class: "send" }, say("send")),
    element("div", { role: "status", class: "reply" }),
  ];
  let pending = new AbortController();
  let confirmedUrl = "";
  const cancel = smallButton(say("cancel"), () => pending.abort(), { hidden: "" });
  /** @param {Node[]} nodes */
  const show = (nodes) => {
    for (const link of reply.querySelectorAll("a[download]")) URL.revokeObjectURL(link.getAttribute("href") ?? "");
    reply.replaceChildren(...nodes);
  };
  async function submit() {
    const request = requestToTheServer(call, read());
    if (!request) return show([element("p", {}, say("bad_server"))]);
    if (
      call.method === "DELETE" &&
      request.url !== confirmedUrl &&
      !confirm(say("confirm", call.method, request.url.split("?")[0]))
    )
      return;
    confirmedUrl = request.url;
    pending.abort();
    const own = (pending = new AbortController());
    cancel.hidden = false;
    show([element("p", { class: "hint" }, say("sending"))]);
    const outcome = await exchange(call, request, own.signal);
    if (own !== pending) return;
    if (document.activeElement === cancel) send.focus();
    cancel.hidden = true;
    show(outcome);
    reply.scrollIntoView({ block: "nearest" });
  }
  const forget = () => {
    Object.values(access).forEach((entered) => entered.clear());
    keepAccess();
    show([element("p", {}, say("forgotten"))]);
  };
  return {
    submit,
    reply,
    actions: element(
      "div",
      { class: "actions" },
      send,
      cancel,
      smallButton(say("forget"), forget, { class: "forget" }),
    ),
  };
}

/**
 * Fills the form with the example on show, now and whenever the reader picks another.
 * @param {Element} holder
 * @param {(example: number) => void} fill
 */
function followExamples(holder, fill) {
  const tabs = [...holder.querySelectorAll(".variant")];
  let filled = -1;
  const follow = () => {
    const open = Math.max(
      0,
      tabs.findIndex((tab) => tab.hasAttribute("open")),
    );
    if (open !== filled) fill((filled = open));
  };
  for (const tab of tabs) tab.addEventListener("toggle", follow);
  follow();
}

/**
 * @param {HTMLElement} button
 * @param {Call} call
 * @param {Element} holder The endpoint, or its place in a guide.
 */
function consoleForm(button, call, holder) {
  const { rows, read, fill } = requestRows(call);
  const { submit, reply, actions } = sender(call, read);
  const problems = element("div", { class: "advice", "aria-live": "polite" });
  const advise = () => {
    const found = advice(call, read());
    // A live region would read the same words out again.
    if (found.map((part) => part.textContent).join("") !== problems.textContent) problems.replaceChildren(...found);
  };
  const close = smallButton("×", () => toggle(button), { class: "close", "aria-label": say("close") });
  const entries = element(
    "div",
    { class: "entries" },
    serverRow(call),
    ...credentialRows(call),
    ...rows,
    problems,
    actions,
  );
  const form = element(
    "form",
    { class: "card console", novalidate: "", tabindex: "-1" },
    element("p", { class: "card-title" }, button.textContent ?? ""),
    close,
    entries,
    reply,
  );
  form.addEventListener("submit", (event) => (event.preventDefault(), submit()));
  form.addEventListener("input", advise);
  form.addEventListener("keydown", ({ key, ctrlKey, metaKey }) => {
    if (key === "Escape") toggle(button);
    if (key === "Enter" && (ctrlKey || metaKey)) submit();
  });
  document.addEventListener("access-changed", advise);
  followExamples(holder, (example) => (fill(example), advise()));
  return form;
}

/** @type {WeakMap<Element, HTMLElement>} A closed console keeps what was typed. */
const forms = new WeakMap();

/** @param {HTMLElement} button */
function toggle(button) {
  const [call, holder] = [api.endpoints[button.dataset.endpoint ?? ""], button.closest(".embed, .row")];
  if (!call || !holder) return;
  const form = forms.get(button) ?? consoleForm(button, { ...call }, holder);
  forms.set(button, form);
  const aside = holder.querySelector(":scope > .aside");
  if (form.isConnected) form.remove();
  else if (aside) aside.prepend(form);
  else button.parentElement?.after(form);
  button.ariaExpanded = String(form.isConnected);
  (form.isConnected ? form : button).focus();
}

fillSamples();
/** @type {TryIt} */
const tryIt = { toggle, wholeText };
Object.assign(window, { hyperdocsTryIt: tryIt });
