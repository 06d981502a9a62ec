// Sends a link to an endpoint, or to a part of one, on from the section's page to the endpoint's own.
(() => {
  function forward() {
    const anchor = new URLSearchParams(`id=${location.hash.slice(1)}`).get("id") ?? "";
    // The anchor of a part starts with that of its endpoint.
    const target = document.getElementById(anchor) ?? document.getElementById(anchor.split(/--|\./)[0]);
    const line = target?.closest("article :is(li, .endpoint)");
    // An endpoint that is shown in full, and a field, may link to themselves on another page.
    if (!line?.id || line.querySelector("h3, .other-versions, .name")) return;

    const links = [...line.querySelectorAll("a")];
    const link = links.find((one) => one.getAttribute("href")?.endsWith(`.html#${line.id}`));
    if (!link || link.pathname === location.pathname) return;

    const url = new URL(link.href);
    url.search = location.search;
    if (anchor.startsWith(line.id)) url.hash = location.hash;
    // Replacing the entry in the history keeps the back button working.
    location.replace(url);
  }
  addEventListener("hashchange", forward);
  forward();
})();
