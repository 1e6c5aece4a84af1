// Keeps the parts of the page that are marked data-live up to date.

const EVERY = 3000; // ms

async function refresh() {
  const response = await fetch(location.pathname, { headers: { "X-Poll": "yes" } });
  if (response.redirected) return location.reload(); // to sign in again
  if (!response.ok) throw new Error(response.statusText);
  const fresh = new DOMParser().parseFromString(await response.text(), "text/html");
  for (const part of document.querySelectorAll("[data-live]")) {
    const replacement = fresh.getElementById(part.id);
    if (!replacement || replacement.innerHTML === part.innerHTML) continue;
    const focused = part.contains(document.activeElement) ? document.activeElement.href : null;
    part.replaceChildren(...replacement.childNodes);
    [...part.querySelectorAll("a")].find((link) => link.href === focused)?.focus({ preventScroll: true });
  }
}

async function keepFresh() {
  if (!document.hidden) {
    document.getElementById("out-of-touch").hidden = await refresh().then(() => true, () => false);
  }
  setTimeout(keepFresh, EVERY);
}

setTimeout(keepFresh, EVERY);
