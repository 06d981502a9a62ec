// A row of tabs that the keyboard can drive.
/* global element */
/* exported tabStrip */

/**
 * @param {string[]} titles
 * @param {(position: number) => void} choose Called when the reader picks a tab.
 * @returns {{strip: HTMLElement, mark: (position: number) => void}} `mark` shows a tab as the chosen one.
 */
function tabStrip(titles, choose) {
  const tabs = titles.map((title) => element("button", { type: "button", role: "tab" }, title));
  tabs.forEach((tab, position) => {
    tab.addEventListener("click", () => choose(position));
    tab.addEventListener("keydown", (event) => {
      const [back, forth] =
        getComputedStyle(tab).direction === "rtl" ? ["ArrowRight", "ArrowLeft"] : ["ArrowLeft", "ArrowRight"];
      const wanted = { [back]: position - 1, [forth]: (position + 1) % tabs.length, Home: 0, End: -1 }[event.key];
      if (wanted === undefined) return;
      event.preventDefault();
      // A tab may be hidden until it is chosen, and a hidden one cannot take the focus.
      tabs.at(wanted)?.click();
      tabs.at(wanted)?.focus();
    });
  });
  /** @param {number} chosen */
  const mark = (chosen) =>
    tabs.forEach((tab, position) => {
      tab.ariaSelected = String(position === chosen);
      tab.tabIndex = position === chosen ? 0 : -1;
    });
  return { strip: element("div", { role: "tablist" }, ...tabs), mark };
}
