// Keeps the reader at the endpoint in view when the version changes, and makes room for the notice of an older one.
(() => {
  const notice = document.querySelector("main > .older-version");
  if (notice) {
    const measure = () => document.documentElement.style.setProperty("--notice", `${notice.clientHeight}px`);
    new ResizeObserver(measure).observe(notice);
  }

  const menu = document.querySelector("details.versions");
  for (const link of /** @type {NodeListOf<HTMLAnchorElement>} */ (document.querySelectorAll("a[data-version]"))) {
    const page = link.href;
    const follow = () => {
      const here = [...document.querySelectorAll(".row")].find(
        (row) => row.getBoundingClientRect().bottom > Math.min(innerHeight / 3, 200),
      );
      const others = /** @type {NodeListOf<HTMLAnchorElement> | []} */ (
        here?.querySelectorAll(".other-versions a") ?? []
      );
      link.href = [...others].find((other) => other.textContent === link.dataset.version)?.href ?? page;
    };
    menu?.addEventListener("toggle", follow);
    link.addEventListener("click", follow);
  }
  addEventListener(
    "click",
    ({ target }) => menu?.contains(/** @type {Node} */ (target)) || menu?.removeAttribute("open"),
  );
  addEventListener("keydown", ({ key }) => key === "Escape" && menu?.removeAttribute("open"));
})();
