// Folded fields: "expand all", links into them, and printing.
/* global settings, element */
(() => {
  for (const prose of document.querySelectorAll(".prose")) {
    const folds = [...prose.querySelectorAll("details")];
    const heading = prose.querySelector(":scope > h3");
    if (!folds.length || !heading) continue;
    const button = element("button", { type: "button", class: "expand" });
    let allOpen = false;
    const update = () => {
      allOpen = folds.every((fold) => fold.open);
      button.textContent = (allOpen ? settings.collapse : settings.expand) ?? "";
    };
    let frame = 0;
    button.addEventListener("click", () => {
      update();
      const open = !allOpen;
      for (const fold of folds) fold.open = open;
      update();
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
    closed = [...document.querySelectorAll("details")].filter((fold) => !fold.open);
    for (const fold of closed) fold.open = true;
  });
  addEventListener("afterprint", () => closed.forEach((fold) => (fold.open = false)));
})();
