// The console of one endpoint: puts its form together, and opens and closes it.
/* global api, say, element, serverFor, chosenServer, accessRows, forgetEverythingEntered, smallButton, fillSamples */
/* global wholeText, requestFields, requestSender, recentRequestList, changesData */

/**
 * Calls `follow` with the position of the example on show, now and whenever the reader picks another.
 * @param {Element} holder
 * @param {(example: number) => void} follow
 */
function followExamples(holder, follow) {
  const tabs = [...holder.querySelectorAll(".variant")];
  let followed = -1;

  function followOpenTab() {
    const open = tabs.findIndex((tab) => tab.hasAttribute("open"));
    const position = Math.max(open, 0);
    if (position === followed) return;
    followed = position;
    follow(position);
  }

  for (const tab of tabs) tab.addEventListener("toggle", followOpenTab);
  followOpenTab();
}

/**
 * @param {HTMLFormElement} form
 * @param {string} method
 * @param {() => void} submit
 * @param {() => void} close
 */
function handleConsoleKeys(form, method, submit, close) {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    if (!changesData(method)) submit();
  });
  form.addEventListener("keydown", (event) => {
    if (event.key === "Escape") close();
    if (event.key !== "Enter") return;

    const isShortcut = event.ctrlKey || event.metaKey;
    // A key that is held down would press Send again and again.
    const isHeld = event.repeat && !(event.target instanceof HTMLTextAreaElement);
    if (isShortcut || isHeld) event.preventDefault();
    if (isShortcut && !event.repeat) submit();
  });
}

/**
 * Tells the style sheet how tall the bar is, so that nothing is scrolled to a place under it.
 * @param {HTMLElement} form
 * @param {HTMLElement} bar
 */
function trackBarHeight(form, bar) {
  new ResizeObserver(() => form.style.setProperty("--request-bar", `${bar.offsetHeight}px`)).observe(bar);
}

/**
 * @param {HTMLElement} button
 * @param {string} id
 * @param {Call} call The form's own copy, whose `body` follows the fields.
 * @param {Element} holder The endpoint, or its place in a guide.
 */
function consoleForm(button, id, call, holder) {
  const form = element("form", { class: "card console", novalidate: "", tabindex: "-1" });
  const fields = requestFields(call);
  const sender = requestSender(form, id, call, fields, () => serverFor(chosenServer(call)));

  function close() {
    toggle(button);
  }

  function reset() {
    fields.reset();
    sender.refresh();
  }

  function forget() {
    forgetEverythingEntered();
    sender.showMessage(say("forgotten"));
  }

  /**
   * Puts values into the form as if the reader had typed them.
   * @param {Record<string, unknown>} values By keys such as `path.id`.
   * @param {unknown} [body] A JSON value, or its text.
   */
  function fill(values, body) {
    fields.typeValues(values);
    if (body !== undefined && body !== null) fields.typeJsonBody(body);
    sender.refresh();
  }

  const actions = element(
    "div",
    { class: "actions" },
    ...fields.addButtons,
    smallButton(say("reset"), reset),
    smallButton(say("forget"), forget, { class: "forget" }),
  );
  form.append(
    element("p", { class: "card-title" }, button.textContent ?? ""),
    smallButton("×", close, { class: "close", "aria-label": say("close") }),
    sender.bar,
    element("div", { class: "entries" }, ...accessRows(call), ...fields.rows, sender.problems, actions),
    sender.preview,
    recentRequestList(id, fields),
    sender.reply,
  );

  handleConsoleKeys(form, call.method, sender.submit, close);
  trackBarHeight(form, sender.bar);
  form.addEventListener("input", sender.refresh);
  document.addEventListener("access-changed", sender.refresh);
  document.addEventListener("requests-forgotten", () => {
    fields.forgetSecrets();
    sender.refresh();
  });
  followExamples(holder, (example) => {
    fields.followExample(example);
    sender.refresh();
  });
  return { form, fill };
}

/** @type {WeakMap<Element, HTMLElement>} A closed console keeps what was typed. */
const forms = new WeakMap();

/**
 * @param {HTMLElement} button
 * @param {HTMLElement} form
 * @param {Element} holder
 */
function openConsoleForm(button, form, holder) {
  const aside = holder.querySelector(":scope > .aside");
  if (aside) aside.prepend(form);
  else button.parentElement?.after(form);
  button.ariaExpanded = "true";
  form.focus({ preventScroll: true });
  form.scrollIntoView({ block: "nearest" });
}

/**
 * Opens or closes a console. When it is first opened, the event `try-it-open` bubbles from its form.
 * @param {HTMLElement} button
 */
function toggle(button) {
  const id = button.dataset.endpoint ?? "";
  const holder = button.closest(".embed, .row");
  if (!api.endpoints[id] || !holder) return;

  const built = forms.get(button);
  if (built?.isConnected) {
    built.remove();
    button.ariaExpanded = "false";
    button.focus();
  } else if (built) {
    openConsoleForm(button, built, holder);
  } else {
    const call = { ...api.endpoints[id] };
    const { form, fill } = consoleForm(button, id, call, holder);
    forms.set(button, form);
    openConsoleForm(button, form, holder);
    form.dispatchEvent(new CustomEvent("try-it-open", { bubbles: true, detail: { id, call, fill } }));
  }
}

fillSamples();
/** @type {TryIt} */
const tryIt = { toggle, wholeText };
Object.assign(window, { hyperdocsTryIt: tryIt });
