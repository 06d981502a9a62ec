// The search box.
/* global settings, element, searchRanker, searchWords */
(() => {
  const dialog = /** @type {HTMLDialogElement | null} */ (document.querySelector("dialog.search"));
  const [input, list, status] = [
    dialog?.querySelector("input"),
    document.getElementById("_results"),
    dialog?.querySelector("[role=status]"),
  ];
  if (!dialog || !input || !list || !status) return;

  // Kinds of entry, as src/render/pages/search.rs numbers them.
  const [ENDPOINT, ATTRIBUTE] = [1, 3];

  /** @type {((query: string) => SearchEntry[]) | undefined} */
  let rank;
  let requested = false;
  let active = 0;

  function load() {
    if (requested) return;
    requested = true;
    const script = element("script", { src: `${settings.root}${settings.index}` });
    script.addEventListener("load", () => {
      rank = searchRanker(
        /** @type {{hyperdocsIndex?: [string, string, SearchRow[]][]}} */ (window).hyperdocsIndex ?? [],
      );
      update();
    });
    script.addEventListener("error", () => (requested = false));
    document.head.append(script);
  }

  /**
   * `text`, from a little before its first match, with that match marked.
   * @param {string} text
   * @param {string[]} words
   * @returns {(Node | string)[]}
   */
  function marked(text, words) {
    const lower = text.toLowerCase();
    const word = words.find((one) => lower.includes(one));
    if (!word) return [text.slice(0, 200)];
    const at = lower.indexOf(word);
    const before = at > 60 ? `…${text.slice(at - 30, at)}` : text.slice(0, at);
    return [before, element("mark", {}, text.slice(at, at + word.length)), text.slice(at + word.length, at + 200)];
  }

  /**
   * @param {SearchEntry} entry
   * @param {number} position
   * @param {string[]} words
   */
  function option({ row: [kind, anchor, title, place, text], page, chapter }, position, words) {
    const name = kind >= ATTRIBUTE ? [element("code", {}, ...marked(title, words))] : marked(title, words);
    const where = [chapter === title ? "" : chapter, kind === ENDPOINT ? "" : place].filter(Boolean).join(" › ");
    const [method, ...path] = place.split(" ");
    const address = () => [
      element("span", { class: "method", "data-method": method }, method),
      " ",
      element("code", {}, ...marked(path.join(" "), words)),
    ];
    const attributes = {
      role: "option",
      id: `_result-${position}`,
      href: `${settings.root}${page}#${anchor}`,
      tabindex: "-1",
    };
    const detail = element("span", {}, ...(kind === ENDPOINT ? address() : marked(text, words)));
    const link = element(
      "a",
      attributes,
      element("strong", {}, ...name),
      " ",
      element("small", {}, where),
      " ",
      detail,
    );
    link.addEventListener("mousemove", () => activate(position));
    return link;
  }

  /** @param {number} position */
  const activate = (position) => {
    active = (position + list.children.length) % list.children.length || 0;
    [...list.children].forEach((item, at) => (item.ariaSelected = String(at === active)));
    if (list.children.length) input.setAttribute("aria-activedescendant", `_result-${active}`);
    else input.removeAttribute("aria-activedescendant");
  };

  const update = () => {
    const query = input.value.trim();
    const words = [query.toLowerCase(), ...searchWords.split(query).filter((word) => !searchWords.isFiller(word))];
    const found = rank?.(query) ?? [];
    list.replaceChildren(...found.map((entry, position) => option(entry, position, words)));
    list.hidden = !found.length;
    list.scrollTop = 0;
    input.ariaExpanded = String(found.length > 0);
    status.textContent = rank && query && !found.length ? (settings.empty ?? "") : "";
    activate(0);
  };

  const open = () => {
    load();
    if (!dialog.open) dialog.showModal();
    input.select();
  };

  document.querySelector(".search-button")?.addEventListener("click", open);
  addEventListener("keydown", (event) => {
    const isTyping = event.target instanceof Element && event.target.closest("input, textarea, [contenteditable]");
    const isShortcut = event.ctrlKey || event.metaKey ? event.key === "k" : event.key === "/" && !isTyping;
    if (!isShortcut) return;
    event.preventDefault();
    open();
  });
  input.addEventListener("input", update);
  input.addEventListener("keydown", (event) => {
    // While Japanese is being composed, these keys choose among its candidates.
    if (event.isComposing) return;
    if (event.key === "Enter") {
      event.preventDefault();
      /** @type {HTMLElement | undefined} */ (list.children[active])?.click();
    } else if (event.key === "ArrowDown" || event.key === "ArrowUp") {
      event.preventDefault();
      activate(active + (event.key === "ArrowDown" ? 1 : -1));
      list.children[active]?.scrollIntoView({ block: "nearest" });
    }
  });
  dialog.addEventListener("click", ({ target }) => {
    if (!(target instanceof Element) || (target !== dialog && !target.closest("a, .search-close"))) return;
    dialog.close();
    // On a phone the open menu would cover the result.
    if (target.closest("a"))
      /** @type {HTMLElement | null} */ (document.querySelector(".menu-button[aria-expanded=true]"))?.click();
  });
})();
