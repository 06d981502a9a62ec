// Folded fields: "expand all", links into them, and printing.
/* global settings, element */
(() => {
  for (const prose of document.querySelectorAll(".prose")) {
    /** @param {Element} within Linked schemas are left out, because they can lead to each other without end. */
    const foldsIn = (within) =>
      [...within.querySelectorAll("details")].filter(
        (fold) => !fold.matches("[data-choices] ~ details, [data-linked]"),
      );
    const heading = prose.querySelector(":scope > h3");
    if (!foldsIn(prose).length || !heading) continue;
    const button = element("button", { type: "button", class: "expand" });
    const isAllOpen = () => foldsIn(prose).every((fold) => fold.open);
    const update = () => (button.textContent = (isAllOpen() ? settings.collapse : settings.expand) ?? "");
    let [frame, wantsAll] = [0, false];
    button.addEventListener("click", () => {
      wantsAll = !isAllOpen();
      for (const fold of foldsIn(prose)) fold.open = wantsAll;
      update();
    });
    prose.addEventListener("unfolded", ({ target }) => {
      if (target instanceof Element) for (const fold of foldsIn(target)) fold.open = wantsAll;
    });
    // Opening thousands of folds fires thousands of events.
    const updateSoon = () => {
      cancelAnimationFrame(frame);
      frame = requestAnimationFrame(update);
    };
    prose.addEventListener("toggle", updateSoon, true);
    update();
    heading.before(button);
  }

  function reveal() {
    const target = document.querySelector(":target");
    let opened = false;
    for (let fold = target?.closest("details"); fold; fold = fold.parentElement?.closest("details")) {
      opened ||= !fold.open;
      fold.open = true;
    }
    if (opened) target?.scrollIntoView();
  }
  addEventListener("hashchange", reveal);
  addEventListener("load", reveal);

  /** @type {HTMLDetailsElement[]} */
  let closed = [];
  addEventListener("beforeprint", () => {
    closed = [...document.querySelectorAll("details")].filter(
      (fold) => !fold.open && !fold.matches(".tabbed, [data-unfolds], [data-linked]"),
    );
    for (const fold of closed) fold.open = true;
  });
  addEventListener("afterprint", () => closed.forEach((fold) => (fold.open = false)));
})();
