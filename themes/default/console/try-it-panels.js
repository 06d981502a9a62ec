// The parts of a console that show a request and its reply. try-it-window.js tells them what to show.
/* global settings, say, element, smallButton, copyText, asCurl, displayedUrl, changesData */
/* exported requestBar, requestPreview, replyPanel, copyingButton, breakableUrl */

const COPIED_NOTICE_MS = 1500;
/** A reply that is taller than this many pixels is cut, until the reader asks for all of it. */
const TALLEST_UNCUT_REPLY = 640;

/**
 * @param {string} label
 * @param {() => string} textToCopy
 */
function copyingButton(label, textToCopy) {
  const copy = async () => {
    await copyText(textToCopy());
    button.textContent = settings.copied ?? label;
    setTimeout(() => (button.textContent = label), COPIED_NOTICE_MS);
  };
  // Inside the reply's live region, a change of the label would have the whole reply read out again.
  const button = smallButton(label, copy, { "aria-live": "off" });
  return button;
}

/**
 * A URL whose lines may break before each segment and each pair of its query.
 * @param {string} url
 */
function breakableUrl(url) {
  return url.split(/(?<![:/])(?=[/?&])/).flatMap((piece) => [piece, element("wbr")]);
}

/**
 * The method, the URL and Send, which stay in view while the rest of the console scrolls.
 * @param {string} method
 * @param {() => void} onSend
 * @param {() => void} onCancel
 */
function requestBar(method, onSend, onCancel) {
  const url = element("code", { dir: "ltr" });
  const reason = element("p", { class: "refusal", "aria-live": "polite" });
  const cancel = smallButton(say("cancel"), onCancel, { hidden: "" });

  // Enter in a field presses a form's submit button, so only a request that changes nothing has one.
  const send = element("button", { type: changesData(method) ? "button" : "submit", class: "send" }, say("send"));
  send.ariaKeyShortcuts = "Control+Enter";
  send.addEventListener("click", (event) => {
    event.preventDefault();
    const isRepeatedClick = event.detail > 1;
    if (!isRepeatedClick) onSend();
  });

  const node = element(
    "div",
    { class: "request-bar" },
    element("span", { class: "method", "data-method": method }, method),
    element("div", { class: "request-url" }, url, reason),
    cancel,
    send,
  );

  /** @param {PreparedRequest} prepared */
  function show({ request, refusal }) {
    url.title = request ? displayedUrl(request) : "";
    url.replaceChildren(...breakableUrl(url.title));
    // A live region would read the same words out again.
    if (reason.textContent !== (refusal?.reason ?? "")) reason.textContent = refusal?.reason ?? "";
  }

  /** @param {boolean} isSending */
  function setSending(isSending) {
    if (!isSending && document.activeElement === cancel) send.focus();
    cancel.hidden = !isSending;
    send.ariaDisabled = String(isSending && changesData(method));
  }

  return { node, show, setSending };
}

/**
 * The whole request as a curl command, in a fold, with a button that copies it.
 * @param {() => string} commandToCopy
 */
function requestPreview(commandToCopy) {
  /** @type {Outgoing | undefined} */
  let current;
  const command = element("pre");
  const fold = element("details", {}, element("summary", {}, say("whole_request")), command);
  const node = element("div", { class: "request-preview" }, fold, copyingButton(say("copy_curl"), commandToCopy));

  function draw() {
    command.replaceChildren(fold.open && current ? asCurl(current) : "");
  }

  /** @param {Outgoing | undefined} request */
  function show(request) {
    current = request;
    node.hidden = !request;
    draw();
  }

  fold.addEventListener("toggle", draw);
  return { node, show };
}

/**
 * Cuts a long body, so that what follows it stays within reach without a scroller of its own.
 * @param {HTMLElement} body
 */
function cutLongReply(body) {
  if (body.offsetHeight <= TALLEST_UNCUT_REPLY) return;
  const toggleCut = () => {
    const isCut = body.classList.toggle("cut");
    button.textContent = say(isCut ? "show_all" : "show_less");
    if (isCut) button.scrollIntoView({ block: "nearest" });
  };
  const button = smallButton(say("show_all"), toggleCut, { "aria-live": "off" });
  body.classList.add("cut");
  body.after(button);
}

/** The reply, with a notice above it once the form has changed, and a place below it for other scripts. */
function replyPanel() {
  const notice = element("p", { class: "earlier", hidden: "" });
  const reply = element("div", { role: "status", class: "reply" });
  let place = element("div");
  const node = element("div", { class: "outcome" }, notice, reply, place);

  /**
   * @param {Node[]} nodes
   * @returns {HTMLElement} A new, empty place. What is still written into the last one is not shown.
   */
  function show(nodes) {
    for (const link of reply.querySelectorAll("a[download]")) URL.revokeObjectURL(link.getAttribute("href") ?? "");
    reply.replaceChildren(...nodes);
    const body = reply.querySelector(":scope > pre");
    if (body instanceof HTMLElement) cutLongReply(body);

    const emptyPlace = element("div");
    place.replaceWith(emptyPlace);
    place = emptyPlace;
    return place;
  }

  /** @param {Outgoing | undefined} request The request that was answered, if the form no longer makes it. */
  function markAsEarlier(request) {
    notice.hidden = !request;
    notice.textContent = request ? say("earlier_reply", request.method, displayedUrl(request)) : "";
  }

  /** Shows as much of the reply as fits, and its status in any case. */
  function reveal() {
    node.scrollIntoView({ block: "nearest" });
    reply.querySelector(".reply-head")?.scrollIntoView({ block: "nearest" });
  }

  return { node, show, markAsEarlier, reveal };
}
