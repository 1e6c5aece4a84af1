// After the close, shows anything that was typed in this browser and never reached the server.

import { Backup } from "./backup.js";

const notice = document.getElementById("refused");

if (notice.dataset.scope) {
  const listed = [...document.querySelectorAll("[data-label]")];
  for (const [label, { text }] of new Backup(notice.dataset.scope).all()) {
    const isShown = ({ dataset }) => dataset.label === label && (dataset.text ?? text) === text;
    if (listed.some(isShown)) continue;
    const item = document.createElement("li");
    item.append(
      Object.assign(document.createElement("strong"), { textContent: `${label} ` }),
      Object.assign(document.createElement("span"), { className: "typed", textContent: text }),
    );
    notice.querySelector("ul").append(item);
    notice.hidden = false;
  }
}
