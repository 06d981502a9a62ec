// A redirect that keeps the anchor, which the page's own refresh would lose.
(() => {
  const { to = "", old, new: renamed } = document.currentScript?.dataset ?? {};
  const anchor =
    new URLSearchParams(`id=${location.hash.slice(1).replace(/[+&]/g, encodeURIComponent)}`).get("id") ?? "";
  const wasRenamed = old && (anchor === old || anchor.startsWith(`${old}-`) || anchor.startsWith(`${old}.`));
  const own = wasRenamed ? renamed + anchor.slice(old.length) : anchor;
  location.replace(own ? `${to.split("#")[0]}#${own}` : to);
})();
