// Counts down to the opening time, and then loads the paper.

import { duration } from "./common.js";

const SPREAD = 3000; // ms, so that a whole class does not ask at one instant
const opens = Date.now() + 1000 * Number(document.getElementById("waiting").dataset.seconds);
const reloadAt = opens + 200 + SPREAD * Math.random();

function tick() {
  if (Date.now() >= reloadAt) return location.reload();
  const left = Math.max(0, opens - Date.now()) / 1000;
  document.getElementById("countdown").textContent = `It will appear here by itself in ${duration(left)}.`;
  setTimeout(tick, 500);
}

tick();
