// "Copy as Markdown". The text is made from the page, so it needs no second copy of each endpoint.
/* global settings, copyText */
(() => {
  const LEFT_OUT =
    "button, svg, nav, [hidden], [role=status], .console, .other-versions, .page-tools, .trail, .preview, .copied, .endpoint-list, .answer, [data-tabs=language] > .away, [data-tabs=language] .panel-title";

  /** @param {Node} parent */
  const inner = (parent) => [...parent.childNodes].map(markdown).join("");
  /** @param {string} text */
  const block = (text) => `\n\n${text.trim()}\n\n`;
  /** @param {string} text */
  const tidy = (text) =>
    text.replace(/^( *)(`{3,})[^]*?^\1\2$|\n\s*\n/gm, (found, _, fence) => (fence ? found : "\n\n")).trim();

  /**
   * More backticks than any run of them in `code`.
   * @param {string} code
   * @param {number} least
   */
  const backticks = (code, least) =>
    "`".repeat(Math.max(least, ...(code.match(/`+/g) ?? []).map((run) => run.length + 1)));

  /** @param {Element} part */
  function span(part) {
    const code = part.textContent ?? "";
    const [quote, pad] = [backticks(code, 1), code.includes("`") ? " " : ""];
    return quote + pad + code + pad + quote;
  }

  /** @param {Element} pre */
  function fenced(pre) {
    const code = (pre.textContent ?? "").replace(/\n$/, "");
    const [fence, language] = [
      backticks(code, 3),
      pre.closest("[data-tabs=language] > .panel")?.getAttribute("data-tab") ?? "",
    ];
    return block(`${fence}${language === "curl" ? "sh" : language}\n${code}\n${fence}`);
  }

  /** @param {Element} item */
  function listItem(item) {
    const mark = item.matches("ol > *") ? `${[...(item.parentElement?.children ?? [])].indexOf(item) + 1}. ` : "- ";
    return `${mark}${tidy(inner(item)).replace(/\n(?=.)/g, `\n${" ".repeat(mark.length)}`)}\n`;
  }

  /** @param {Element} grid */
  function table(grid) {
    const rows = [...grid.querySelectorAll("tr")].map((row) =>
      [...row.children].map((cell) => tidy(inner(cell)).replace(/\s+/g, " ").replaceAll("|", "\\|")),
    );
    rows.splice(1, 0, rows[0]?.map(() => "---") ?? []);
    return block(rows.map((cells) => `| ${cells.join(" | ")} |`).join("\n"));
  }

  /** @param {Element} link */
  function linked(link) {
    if (link.matches(".name")) return span(link);
    const isAnAnchor =
      !(link instanceof HTMLAnchorElement && link.href) || link.matches(":is(h1, h2, h3) > [href^='#']");
    return isAnAnchor
      ? inner(link)
      : `[${tidy(inner(link)).replace(/\s+/g, " ")}](${link.href.replaceAll("(", "%28").replaceAll(")", "%29")})`;
  }

  /** @type {[string, (part: Element) => string][]} */
  const FORMS = [
    [LEFT_OUT, () => ""],
    [".answer-shown + pre, .common-response[open]:not([data-unfolds]) .gist", () => ""],
    ["h1, h2, h3, h4, h5, h6", (part) => block(`${"#".repeat(Number(part.tagName[1]))} ${inner(part)}`)],
    ["pre", fenced],
    ["code", span],
    ["li", listItem],
    ["table", table],
    ["a", linked],
    ["img", (part) => `![${part.getAttribute("alt") ?? ""}](${/** @type {HTMLImageElement} */ (part).src})`],
    [".head > :is(.type, .required, .access), h3 > .type", (part) => `(${inner(part)})`],
    [".address > span, .tiles strong", (part) => `${inner(part)} `],
    ["summary, .card-title, .choice-title", (part) => block(`**${inner(part).trim()}**`)],
    ["strong, b, .status", (part) => `**${inner(part)}**`],
    ["em, i", (part) => `*${inner(part)}*`],
    ["del", (part) => `~~${inner(part)}~~`],
    ["br", () => "\n"],
    ["blockquote", (part) => block(tidy(inner(part)).replace(/^/gm, "> "))],
    ["ul, ol", (part) => block([...part.children].map(markdown).join(""))],
    ["p, div, section, details, dt, dd", (part) => block(inner(part))],
  ];

  /**
   * @param {Node} node
   * @returns {string}
   */
  function markdown(node) {
    if (!(node instanceof Element))
      return node instanceof Text ? node.data.replace(/\s+/g, " ").replace(/[\\`*<[]|\b_|_\b/g, "\\$&") : "";
    return (FORMS.find(([selector]) => node.matches(selector))?.[1] ?? inner)(node);
  }

  for (const button of /** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll(".copy-markdown"))) {
    const label = button.textContent;
    Object.assign(button, { hidden: false, ariaLive: "polite" });
    button.addEventListener("click", async () => {
      await copyText(`${tidy(inner(button.closest(".endpoint, main") ?? button))}\n`);
      button.textContent = settings.copied ?? label;
      setTimeout(() => (button.textContent = label), 1500);
    });
  }
})();
