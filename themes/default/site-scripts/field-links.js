// A click on the name of a field copies the link to that field.
/* global settings, element, copyText */
(() => {
  const FEEDBACK_MILLISECONDS = 1500;

  /** @param {Event} event */
  function fieldLinkOf({ target }) {
    const link = target instanceof Element ? target.closest(".head > a.name") : null;
    return link instanceof HTMLAnchorElement ? link : null;
  }

  /** @param {HTMLAnchorElement} link */
  function showCopied(link) {
    const text = settings.copied ?? "";
    const note = element("span", { class: "copied" }, text);
    link.parentElement?.querySelector(".copied")?.remove();
    link.parentElement?.append(note);

    const announcer = document.querySelector("main > [role=status]");
    announcer?.replaceChildren(text);
    setTimeout(() => {
      note.remove();
      announcer?.replaceChildren();
    }, FEEDBACK_MILLISECONDS);
  }

  document.addEventListener("click", async (event) => {
    const link = fieldLinkOf(event);
    const opensElsewhere = event.ctrlKey || event.metaKey || event.shiftKey || event.altKey;
    if (!link || opensElsewhere) return;

    // The page stays where it is, so that the reader sees the feedback.
    event.preventDefault();
    if (link.getAttribute("href")?.startsWith("#")) history.replaceState(null, "", link.hash);
    await copyText(link.href);
    showCopied(link);
  });

  // A page can have thousands of fields, so each gets its tooltip only when the pointer comes.
  document.addEventListener("pointerover", (event) => {
    const link = fieldLinkOf(event);
    if (link) link.title = document.getElementById("_nav")?.dataset.copyLink ?? "";
  });
})();
