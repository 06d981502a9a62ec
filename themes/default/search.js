// Search. It matches parts of words, so it needs no tokeniser for snake_case or for Japanese.
/* global settings, element */
(() => {
  const dialog = /** @type {HTMLDialogElement | null} */ (document.querySelector("dialog.search"));
  const [input, list, status] = [dialog?.querySelector("input"), document.getElementById("_results"), dialog?.querySelector("[role=status]")];
  if (!dialog || !input || !list || !status) return;

  const MOST_RESULTS = 40;
  // The kinds of entry, as src/render/search.rs numbers them, and how much each is favoured.
  const [ENDPOINT, ATTRIBUTE] = [1, 3];
  const FAVOUR = [34, 26, 22, 6, 0];

  /** @typedef {[kind: number, anchor: string, title: string, place: string, text: string]} Row */
  /** @typedef {{row: Row, page: string, chapter: string, title: string, context: string, text: string}} Entry */
  /** @type {Entry[] | undefined} */
  let entries;
  let requested = false;
  let active = 0;

  /** @param {string} text */
  const fold = (text) => (/^[ -~]*$/.test(text) ? text : text.normalize("NFKD").replace(/[\u0300-\u036f]/g, "").normalize("NFC")).toLowerCase();

  function load() {
    if (requested) return;
    requested = true;
    const script = element("script", { src: `${settings.root}${settings.index}` });
    script.addEventListener("load", () => {
      const chapters = /** @type {{hyperdocsIndex?: [string, string, Row[]][]}} */ (window).hyperdocsIndex ?? [];
      entries = chapters.flatMap(([page, chapter, rows]) =>
        rows.map((row) => ({ row, page, chapter, title: fold(row[2]), context: fold(`${chapter} ${row[3]}`), text: fold(row[4]) })),
      );
      update();
    });
    script.addEventListener("error", () => (requested = false));
    document.head.append(script);
  }

  /**
   * 0 if `word` is not in `text`; more when it starts a word there, and most when it is a whole one.
   * @param {string} text
   * @param {string} word
   */
  function fit(text, word) {
    const at = text.indexOf(word);
    if (at < 0) return 0;
    const isEdge = (/** @type {number} */ position) => !/[a-z0-9]/.test(text.charAt(position));
    return isEdge(at - 1) ? 2 + Number(isEdge(at + word.length)) : 1;
  }

  /**
   * @param {Entry} entry
   * @param {string[]} words
   * @param {string} query
   */
  function score(entry, words, query) {
    let total = 0;
    for (const word of words) {
      const best = 20 * fit(entry.title, word) || (entry.row[0] === ENDPOINT ? 16 : 8) * fit(entry.context, word) || 3 * fit(entry.text, word);
      if (!best) return 0;
      total += best;
    }
    const isExact = entry.title === query || (entry.row[0] === ENDPOINT && entry.context.endsWith(` ${query}`));
    return 1000 + total + FAVOUR[entry.row[0]] + (isExact ? 50 : 0) - Math.min(entry.title.length + entry.context.length, 120) / 10;
  }

  /**
   * The best entries, in one pass and without sorting all that match.
   * @param {Entry[]} all
   * @param {string[]} words
   */
  function best(all, words) {
    /** @type {{entry: Entry, points: number}[]} */
    const top = [];
    const query = words.join(" ");
    for (const entry of all) {
      const points = score(entry, words, query);
      if (points <= (top[MOST_RESULTS - 1]?.points ?? 0)) continue;
      top.splice(top.findLastIndex((other) => other.points >= points) + 1, 0, { entry, points });
      top.splice(MOST_RESULTS);
    }
    return top.map(({ entry }) => entry);
  }

  /**
   * `text`, from a little before its first match, with that match marked.
   * @param {string} text
   * @param {string[]} words
   * @returns {(Node | string)[]}
   */
  function marked(text, words) {
    const lower = text.toLowerCase();
    const word = [words.join(" "), ...words].find((one) => lower.includes(one));
    if (!word) return [text.slice(0, 200)];
    const at = lower.indexOf(word);
    const before = at > 60 ? `…${text.slice(at - 30, at)}` : text.slice(0, at);
    return [before, element("mark", {}, text.slice(at, at + word.length)), text.slice(at + word.length, at + 200)];
  }

  /**
   * @param {Entry} entry
   * @param {number} position
   * @param {string[]} words
   */
  function option({ row: [kind, anchor, title, place, text], page, chapter }, position, words) {
    const name = kind >= ATTRIBUTE ? [element("code", {}, ...marked(title, words))] : marked(title, words);
    const where = [chapter === title ? "" : chapter, kind === ENDPOINT ? "" : place].filter(Boolean).join(" › ");
    const [method, ...path] = place.split(" ");
    const address = () => [element("span", { class: "method", "data-method": method }, method), " ", element("code", {}, ...marked(path.join(" "), words))];
    const attributes = { role: "option", id: `_result-${position}`, href: `${settings.root}${page}#${anchor}`, tabindex: "-1" };
    const detail = element("span", {}, ...(kind === ENDPOINT ? address() : marked(text, words)));
    const link = element("a", attributes, element("strong", {}, ...name), " ", element("small", {}, where), " ", detail);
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
    const words = fold(input.value).split(/\s+/).filter(Boolean);
    const found = entries && words.length ? best(entries, words) : [];
    list.replaceChildren(...found.map((entry, position) => option(entry, position, words)));
    list.hidden = !found.length;
    list.scrollTop = 0;
    input.ariaExpanded = String(found.length > 0);
    status.textContent = entries && words.length && !found.length ? (settings.empty ?? "") : "";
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
  dialog.addEventListener("click", (event) => event.target instanceof Element && (event.target === dialog || event.target.closest("a")) && dialog.close());
})();
