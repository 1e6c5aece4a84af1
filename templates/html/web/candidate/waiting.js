// Counts down to the opening time, and then loads the paper.

import { duration } from "./common.js";

// All in ms.
const SPREAD = 3000; // so that a whole class does not ask at one instant
const IDLE = 30000; // between looks for a new opening time

let opens = 0;

function follow(notice) {
  opens = Date.now() + 1000 * Number(notice.dataset.seconds);
  document.getElementById("times").replaceChildren(...notice.querySelector("#times").childNodes);
  lookLater();
}

function lookLater() {
  setTimeout(look, Math.min(IDLE, Math.max(0, opens - Date.now())) + 200 + SPREAD * Math.random());
}

/** Reloading while the connection is down would leave an error page, which never tries again. */
async function look() {
  try {
    const response = await fetch(location.pathname, { signal: AbortSignal.timeout(IDLE) });
    const notice = new DOMParser().parseFromString(await response.text(), "text/html").getElementById("waiting");
    if (notice) follow(notice);
    else if (response.ok) location.reload();
    else lookLater();
  } catch {
    lookLater();
  }
}

function tick() {
  const left = (opens - Date.now()) / 1000;
  const when = left > 0 ? `in ${duration(left)}` : "in a moment";
  document.getElementById("countdown").textContent = `It will appear here by itself ${when}.`;
}

follow(document.getElementById("waiting"));
setInterval(tick, 500);
tick();
