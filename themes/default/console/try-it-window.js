// The console of one endpoint: its form, and what Send does. This file runs last.
/* global api, say, element, access, keepAccess, serverFor, chosenServer, knownServers, problemsOf, makeRequest */
/* global exchange, keptBack, controlFor, labelledRow, textArea, fileInput, smallButton, fillSamples, wholeText */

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
function credentialRows({ ways }) {
  return [...new Map(ways.flat().map((credential) => [credential.name, credential])).values()].map(
    ({ name, prefix, shown, is_authored }) => {
      const set = (/** @type {string} */ text) =>
        void (text ? access.secrets.set(name, text) : access.secrets.delete(name));
      const placeholder = /^basic $/i.test(prefix) ? say("user_and_password") : is_authored ? (shown ?? "") : "";
      return labelledRow(
        name,
        prefix.trim() || say("credential"),
        accessField({ type: "password", placeholder }, () => access.secrets.get(name) ?? "", set),
      );
    },
  );
}

/**
 * The rows of the parameters and the body.
 * @param {Call} call
 * @returns {{rows: HTMLElement[], read: () => Filled, fill: (example: number) => void}}
 */
function requestRows({ parameters, body, examples }) {
  const ofParameters = parameters.map((control, at) =>
    controlFor(
      control,
      examples.map((example) => example.parameters[at]),
    ),
  );
  const ofMembers = (body?.members ?? []).map((control, at) =>
    controlFor(
      control,
      examples.map((example) => example.members[at]),
    ),
  );
  const whole = body?.encoding === "file" ? fileInput(body.media_type, false) : textArea();
  /** @type {(controls: Control[], inputs: Input[]) => HTMLElement[]} */
  const rowsOf = (controls, inputs) =>
    controls.flatMap(({ name, kind, required, in: place }, at) => {
      const hint = [place === "body" ? "" : place, required ? say("required") : ""].filter(Boolean).join(" · ");
      return kind === "none" ? [] : [labelledRow(name, hint, inputs[at].node)];
    });
  const rows = rowsOf(parameters, ofParameters);
  if (body?.members.length)
    rows.push(element("fieldset", {}, element("legend", {}, say("body")), ...rowsOf(body.members, ofMembers)));
  else if (body) rows.push(labelledRow(say("body"), body.media_type, whole.node));
  return {
    rows,
    read: () => ({
      parameters: ofParameters.map((input) => input.read()),
      members: ofMembers.map((input) => input.read()),
      body: whole.read(),
    }),
    fill(position) {
      const example = examples[position] ?? examples[0];
      ofParameters.forEach((input, at) => input.fill(example.parameters[at]));
      ofMembers.forEach((input, at) => input.fill(example.members[at]));
      whole.fill(example.body);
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
  const form = forms.get(button) ?? consoleForm(button, call, holder);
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
