// The navigation and the buttons of the top bar.
/* global settings, stored, element */
(() => {
  const root = document.documentElement;
  document.querySelector(".theme-button")?.addEventListener("click", () => {
    const isDark = root.dataset.theme
      ? root.dataset.theme === "dark"
      : matchMedia("(prefers-color-scheme: dark)").matches;
    root.dataset.theme = stored("theme", isDark ? "light" : "dark") ?? "";
  });

  const nav = document.getElementById("_nav");
  if (!nav) return;

  /**
   * A large API's pages hold only their neighbours. This adds the rest, and keeps the items that have inner lists.
   * @param {HTMLElement} nav
   * @param {[string, [string, string][]][]} groups
   */
  function complete(nav, groups) {
    const known = new Map(
      [...nav.querySelectorAll(":scope > ul > li > a")].map((link) => [link.getAttribute("href"), link.parentElement]),
    );
    const whole = document.createDocumentFragment();
    for (const [title, items] of groups) {
      if (title) whole.append(element("p", { class: "nav-group" }, title));
      const list = whole.appendChild(element("ul"));
      for (const [name, path] of items) {
        const href = (settings.root ?? "") + path;
        const words = name.split(/(?<=_)|(?<=[a-z])(?=[A-Z/])/).flatMap((word) => [word, element("wbr")]);
        list.append(known.get(href) ?? element("li", {}, element("a", { href }, ...words.slice(0, -1))));
      }
    }
    nav.replaceChildren(whole);
  }
  const groups = /** @type {{hyperdocsNav?: [string, [string, string][]][]}} */ (window).hyperdocsNav;
  if (groups) complete(nav, groups);

  /**
   * Scrolls the navigation, and not the page.
   * @param {Element | null | undefined} link
   */
  const bringIntoView = (link) => {
    const [box, frame] = [link?.getBoundingClientRect(), nav.getBoundingClientRect()];
    if (box && (box.top < frame.top || box.bottom > frame.bottom - 24))
      nav.scrollTop += box.top - frame.top - frame.height / 4;
  };
  const current = nav.querySelector("[aria-current=page]")?.parentElement;
  bringIntoView(current);

  const menuButton = /** @type {HTMLElement | null} */ (document.querySelector(".menu-button"));
  /** @param {boolean} open */
  const setMenu = (open) => {
    root.classList.toggle("menu-open", open);
    menuButton?.setAttribute("aria-expanded", String(open));
    if (open) bringIntoView(current);
  };
  menuButton?.addEventListener("click", () => setMenu(!root.classList.contains("menu-open")));
  nav.addEventListener(
    "click",
    (event) => event.target instanceof Element && event.target.closest("a") && setMenu(false),
  );
  addEventListener("keydown", (event) => {
    if (event.key !== "Escape" || !root.classList.contains("menu-open")) return;
    setMenu(false);
    menuButton?.focus();
  });

  const spots = [...nav.querySelectorAll("a[href^='#']")].flatMap((link) => {
    const target = document.getElementById(link.getAttribute("href")?.slice(1) ?? "");
    return target ? [{ link, target }] : [];
  });
  /** @type {Element | undefined} */
  let marked;
  function followScroll() {
    const isAtEnd = scrollY > 0 && scrollY + innerHeight >= root.scrollHeight - 2;
    const line = isAtEnd ? innerHeight : Math.min(innerHeight / 3, 200);
    const link = spots.findLast(({ target }) => target.getBoundingClientRect().top < line)?.link;
    if (link === marked) return;
    marked?.removeAttribute("aria-current");
    link?.setAttribute("aria-current", "location");
    bringIntoView((marked = link));
  }
  addEventListener("scroll", followScroll, { passive: true });
  followScroll();
})();
