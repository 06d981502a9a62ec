// Tabs and copy buttons on the example cards.
/* global copyText, tabStrip, settings, stored, element */
(() => {
  const COPY_ICON = "M7.5 7.5h9v9h-9zM13 4.5V3.5H3.5V13h1";
  const DONE_ICON = "m4 10.5 4 4 8-9";
  /** A card of responses with more panels than this shows a status's further tabs only while that status is chosen. */
  const MAX_PLAIN_TABS = 5;
  /** @type {((name: string) => void)[]} */
  const languageCards = [];
  const announcer = element("span", { role: "status", class: "unseen" });
  document.querySelector("main")?.append(announcer);

  /** @param {string} outline */
  function icon(outline) {
    const [svg, path] = ["svg", "path"].map((tag) => document.createElementNS("http://www.w3.org/2000/svg", tag));
    svg.setAttribute("viewBox", "0 0 20 20");
    svg.setAttribute("aria-hidden", "true");
    path.setAttribute("d", outline);
    svg.append(path);
    return svg;
  }

  /** @param {Element} card */
  function copyButton(card) {
    const label = settings.copy ?? "";
    const button = element(
      "button",
      { type: "button", class: "copy", "aria-label": label, title: label },
      icon(COPY_ICON),
    );
    /** @param {boolean} done */
    const show = (done) => {
      button.classList.toggle("done", done);
      button.replaceChildren(icon(done ? DONE_ICON : COPY_ICON));
      announcer.textContent = done ? (settings.copied ?? "") : "";
    };
    button.addEventListener("click", async () => {
      const code = card.querySelector(".panel:not(.away) code");
      // The console puts in the credentials that the screen masks.
      const asked = new CustomEvent("copy-sample", { bubbles: true, detail: { text: code?.textContent ?? "" } });
      code?.dispatchEvent(asked);
      await copyText(await asked.detail.text);
      show(true);
      setTimeout(show, 1500, false);
    });
    return button;
  }

  /**
   * Changes every request card, and keeps the one in hand where it is on the screen.
   * @param {string} name
   * @param {Element} card
   */
  function chooseLanguage(name, card) {
    const row = card.closest(".embed, .row") ?? card;
    const before = row.getBoundingClientRect().top;
    stored("language", name);
    for (const select of languageCards) select(name);
    scrollBy(0, row.getBoundingClientRect().top - before);
  }

  /**
   * Keeps one tab for each status, and all tabs of the status that is chosen.
   * @param {HTMLElement} strip
   * @param {string[]} titles Each starts with its status, as in "200 · text/csv".
   * @param {number} chosen
   */
  function hideFurtherTabs(strip, titles, chosen) {
    const statuses = titles.map((title) => title.split(" · ")[0]);
    strip.classList.add("crowded");
    for (const [position, tab] of [...strip.children].entries()) {
      const isFurther = statuses[position] === statuses[position - 1];
      tab.classList.toggle("further", isFurther);
      tab.toggleAttribute("hidden", isFurther && statuses[position] !== statuses[chosen]);
    }
  }

  /**
   * @param {HTMLElement} card
   * @param {HTMLElement[]} panels
   */
  function tabList(card, panels) {
    const names = panels.map((panel) => panel.dataset.tab ?? "");
    const titles = panels.map((panel) => panel.firstElementChild?.textContent ?? "");
    const isLanguage = card.dataset.tabs === "language";
    const { strip, mark } = tabStrip(titles, (position) =>
      isLanguage ? chooseLanguage(names[position], card) : select(names[position]),
    );
    /** @param {string | null} name */
    const select = (name) => {
      const chosen = Math.max(0, names.indexOf(name ?? ""));
      mark(chosen);
      panels.forEach((panel, position) => panel.classList.toggle("away", position !== chosen));
      if (card.dataset.tabs === "status" && panels.length > MAX_PLAIN_TABS) hideFurtherTabs(strip, titles, chosen);
      panels[chosen].dispatchEvent(new Event("panel-shown", { bubbles: true }));
    };
    panels.forEach((panel, position) => Object.assign(panel, { role: "tabpanel", ariaLabel: titles[position] }));
    if (isLanguage) languageCards.push(select);
    const usual = panels.find((panel) => panel.hasAttribute("data-usual"));
    select(isLanguage ? stored("language") : (usual?.dataset.tab ?? null));
    card.classList.add("has-tabs");
    return strip;
  }

  for (const card of /** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll(".card:has(> .panel)"))) {
    const panels = [.../** @type {NodeListOf<HTMLElement>} */ (card.querySelectorAll(":scope > [data-tab]"))];
    const tools = element(
      "div",
      { class: "tools" },
      ...(panels.length ? [tabList(card, panels)] : []),
      copyButton(card),
    );
    const title = card.querySelectorAll(":scope > .card-title");
    card.prepend(element("div", { class: "card-head" }, ...title, tools));
  }
})();
