/* exported copyText */

/** @param {string} text */
async function copyText(text) {
  try {
    await navigator.clipboard.writeText(text);
  } catch {
    // A page on plain HTTP has no clipboard object.
    /** @param {ClipboardEvent} event */
    const hand = (event) => {
      event.clipboardData?.setData("text/plain", text);
      event.preventDefault();
    };
    document.addEventListener("copy", hand, { once: true });
    document.execCommand("copy");
    document.removeEventListener("copy", hand);
  }
}
