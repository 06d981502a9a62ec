// The search box.
/* global settings, element */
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

  /** While there are results to read, a part is loaded only once the reader has stopped typing. */
  const PAUSE_BEFORE_A_PART_MS = 200;

  // The search's other scripts are beside this one, unless a theme has them in the same file.
  const scriptsFile = Reflect.get(window, "hyperdocsSearchFile");
  const ownUrl = /** @type {HTMLScriptElement | null} */ (document.currentScript)?.src;

  /** @type {SearchIndex | undefined} */
  let index;
  let requested = false;
  let isLoadingAPart = false;
  let partTimer = 0;
  let active = 0;
  /** Whether the reader has moved the selection since the query last changed. */
  let hasChosen = false;

  /**
   * @param {string} src
   * @returns {Promise<boolean>} Whether the script has run.
   */
  function loadScript(src) {
    return new Promise((resolve) => {
      const script = element("script", { src });
      script.async = false;
      script.addEventListener("load", () => resolve(true));
      script.addEventListener("error", () => resolve(false));
      document.head.append(script);
    });
  }

  async function load() {
    if (requested) return;
    requested = true;
    const urls = [`${settings.root}${settings.index}`];
    if (scriptsFile) urls.unshift(new URL(scriptsFile, ownUrl).href);

    const haveRun = await Promise.all(urls.map(loadScript));
    if (haveRun.includes(false)) {
      requested = false;
      return;
    }
    index = Reflect.get(window, "hyperdocsOpenIndex")();
    update();
  }

  /**
   * Parts are loaded one at a time, so that the first result waits for no more than it needs.
   * @param {string} file
   */
  async function loadPart(file) {
    if (isLoadingAPart) return;
    isLoadingAPart = true;
    const hasLoaded = await loadScript(`${settings.root}${file}`);
    isLoadingAPart = false;
    index?.addPart(file, hasLoaded);
    update();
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
    link.addEventListener("mousemove", () => choose(position));
    return link;
  }

  /** @param {number} position */
  const activate = (position) => {
    active = (position + list.children.length) % list.children.length || 0;
    [...list.children].forEach((item, at) => (item.ariaSelected = String(at === active)));
    if (list.children.length) input.setAttribute("aria-activedescendant", `_result-${active}`);
    else input.removeAttribute("aria-activedescendant");
  };

  /** @param {number} position */
  function choose(position) {
    hasChosen = shown.length > 0;
    activate(position);
  }

  /** @type {SearchEntry[]} */
  let shown = [];

  const update = () => {
    if (!index) return;
    const query = input.value.trim();

    // When a part arrives, the result that the reader has moved to stays selected, and in its place.
    const chosen = hasChosen ? shown[active] : undefined;
    shown = index.rank(query);
    if (chosen) {
      shown = shown.filter(({ page, row }) => page !== chosen.page || row[1] !== chosen.row[1]);
      shown.splice(active, 0, chosen);
    }

    const missingPart = index.missingPart(query);
    clearTimeout(partTimer);
    if (missingPart) partTimer = setTimeout(loadPart, shown.length ? PAUSE_BEFORE_A_PART_MS : 0, missingPart);

    const words = [query.toLowerCase(), ...index.wordsOf(query)];
    const scrollTop = chosen ? list.scrollTop : 0;
    list.replaceChildren(...shown.map((entry, position) => option(entry, position, words)));
    list.hidden = !shown.length;
    list.scrollTop = scrollTop;
    input.ariaExpanded = String(shown.length > 0);
    status.textContent = query && !shown.length && !missingPart ? (settings.empty ?? "") : "";
    activate(chosen ? shown.indexOf(chosen) : 0);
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
  input.addEventListener("input", () => {
    hasChosen = false;
    update();
  });
  input.addEventListener("keydown", (event) => {
    // While Japanese is being composed, these keys choose among its candidates.
    if (event.isComposing) return;
    if (event.key === "Enter") {
      event.preventDefault();
      /** @type {HTMLElement | undefined} */ (list.children[active])?.click();
    } else if (event.key === "ArrowDown" || event.key === "ArrowUp") {
      event.preventDefault();
      choose(active + (event.key === "ArrowDown" ? 1 : -1));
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
