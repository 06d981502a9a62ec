// Runs before the page is drawn, so that it never flashes in the wrong colours.
document.documentElement.classList.add("js");
try {
  const theme = localStorage.getItem("hyperdocs-theme");
  if (theme) document.documentElement.dataset.theme = theme;
} catch {
  // Storage can be switched off; the system's choice then holds.
}
