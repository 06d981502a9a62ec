// A redirect that keeps the query and the anchor, which the page's own refresh would lose.
(() => {
  const { to = "", old, new: renamed } = document.currentScript?.dataset ?? {};
  const anchor =
    new URLSearchParams(`id=${location.hash.slice(1).replace(/[+&]/g, encodeURIComponent)}`).get("id") ?? "";
  const wasRenamed = old && (anchor === old || anchor.startsWith(`${old}-`) || anchor.startsWith(`${old}.`));
  const own = wasRenamed ? renamed + anchor.slice(old.length) : anchor;
  const url = new URL(to, location.href);
  if (location.search) url.search = url.search ? `${url.search}&${location.search.slice(1)}` : location.search;
  if (own) url.hash = own;
  location.replace(url.href);
})();
