// Where the reader is: a filter for a long navigation, a link for each heading, and the way to a linked field.
/* global settings, element, copyText */
(() => {
  const SHORT_NAVIGATION = 20;
  const nav = document.getElementById("_nav");
  const { filter, copyLink } = nav?.dataset ?? {};
  if (!nav || !filter || !copyLink) return;

  const items = [.../** @type {NodeListOf<HTMLElement>} */ (nav.querySelectorAll(":scope > ul > li"))];
  if (items.length > SHORT_NAVIGATION) {
    const input = element("input", { type: "search", class: "nav-filter", placeholder: filter, "aria-label": filter });
    input.addEventListener("input", () => {
      const words = input.value.toLowerCase().split(/\s+/);
      for (const item of items)
        item.hidden = !words.every((word) => item.firstElementChild?.textContent?.toLowerCase().includes(word));
      for (const title of nav.querySelectorAll(".nav-group"))
        title.toggleAttribute("hidden", !title.nextElementSibling?.querySelector(":scope > :not([hidden])"));
    });
    nav.prepend(input);
    nav.scrollTop += nav.scrollTop && input.offsetHeight;
  }

  for (const heading of document.querySelectorAll("main :is(h1, h2, h3, h4, h5, h6)")) {
    const button = element("button", { type: "button", class: "copy-link", "aria-label": copyLink, title: copyLink });
    button.addEventListener("click", async () => {
      const id = heading.closest("main [id]")?.id;
      await copyText(new URL(id ? `#${id}` : "", location.href).href);
      button.dataset.done = button.ariaLabel = settings.copied ?? "";
      setTimeout(() => (delete button.dataset.done, (button.ariaLabel = copyLink)), 1500);
    });
    // A heading over a list of fields is only a caption, and has no address of its own.
    if (heading.matches(".prose > h3:not(:first-child)")) continue;
    heading.ariaLabel = heading.textContent;
    heading.append(button);
  }

  function showTheWay() {
    document.querySelector(".trail")?.remove();
    const field = document.querySelector(".fields > li:target");
    if (!field) return;
    const NAMES = { article: "h1", ".row": "h2", ".response": ".status", details: "summary", li: ".name" };
    const steps = [];
    for (let around = field.parentElement?.closest("[id]"); around; around = around.parentElement?.closest("[id]")) {
      const [, selector] = Object.entries(NAMES).find(([kind]) => around?.matches(kind)) ?? [];
      const name = selector && around.querySelector(selector)?.textContent;
      if (name) steps.unshift(element("a", { href: `#${around.id}` }, name), " › ");
    }
    field.prepend(element("p", { class: "trail" }, ...steps));
  }
  addEventListener("hashchange", showTheWay);
  addEventListener("load", showTheWay);
})();
