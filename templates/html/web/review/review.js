// The review queue from the keyboard. Decisions are sent in the background, so the next case is there at once.

import { post, tickedMarks } from "./common.js";

const cases = [...document.querySelectorAll(".case")];
const onward = document.getElementById("onward");
const group = document.querySelector(".groups [aria-current]");
let current = null;
let sending = Promise.resolve(); // in order, so that a second thought stands over the first
let unacknowledged = 0;
let lastKey = "";

const isDecided = (form) => form.classList.contains("decided");

function select(form) {
  current?.classList.remove("current");
  current = form;
  form?.classList.add("current");
}

function goTo(form) {
  select(form);
  (form ?? onward).focus({ preventScroll: true });
  (form ?? onward).scrollIntoView({ block: "nearest" });
}

function report(form, words, failing = false) {
  const recorded = form.querySelector(".recorded");
  recorded.textContent = words;
  recorded.classList.toggle("failing", failing);
}

function record(form, button) {
  const fields = new FormData(form);
  if (button?.name) fields.set(button.name, button.value);
  if (!fields.get("give") && !fields.get("marks").trim() && !fields.has("points")) {
    return report(form, "Give a mark first. For no marks, press X.", true);
  }
  if (button?.name) fields.delete("points");
  form.classList.add("decided");
  report(form, "Recording…");
  unacknowledged++;
  sending = sending.then(() => send(form, fields));
  const place = cases.indexOf(form);
  goTo([...cases.slice(place), ...cases.slice(0, place)].find((other) => !isDecided(other)) ?? null);
}

function countOff() {
  const waiting = document.getElementById("waiting");
  waiting.textContent = waiting.textContent - 1 || "";
  if (!group) return;
  const left = parseInt(group.lastElementChild.textContent) - 1;
  group.lastElementChild.textContent = left === 1 ? "1 case" : `${left} cases`;
}

async function send(form, fields) {
  const lost = { reply: { error: "The server cannot be reached. Try again." } };
  const { status, reply } = await post(form.getAttribute("action"), fields).catch(() => lost);
  unacknowledged--;
  if (status === 200) {
    if (!form.dataset.counted) countOff();
    form.dataset.counted = "yes";
    return report(form, `Recorded: ${reply.marks} of ${Number(form.dataset.outOf)}`);
  }
  form.classList.remove("decided");
  report(form, `Not recorded. ${reply.error}`, true);
  if (!current) goTo(form);
}

function press(key) {
  const place = current ? cases.indexOf(current) : cases.length;
  const lastTicked = Number(lastKey);
  if (key === "j" || key === "k") return goTo(cases[Math.max(0, place + (key === "j" ? 1 : -1))] ?? null), true;
  if (!current) return false;
  const { marks, note } = current.elements;
  const points = current.querySelectorAll("[name=points]");
  if (key === "f" || key === "x") record(current, current.querySelector(`[data-key="${key}"]`));
  else if (key === "m" || key === "n") (key === "m" ? marks : note).focus();
  else if (!/^[0-9.]$/.test(key)) return false;
  // No digit records anything: the rest of "0.5" would go to the next candidate.
  else if (points.length && Number(key)) points[Number(key) - 1]?.click();
  // After a tick, this is the middle of a mark such as 1.5, and not the start of one.
  else if (key === "." && lastTicked) {
    points[lastTicked - 1]?.click();
    marks.focus();
    marks.value = `${lastTicked}.`;
  } else {
    marks.focus();
    marks.value = key;
  }
  return true;
}

for (const form of cases) {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    record(form, event.submitter);
  });
  form.addEventListener("focusin", () => select(form));
  form.addEventListener("change", ({ target }) => {
    if (target.name !== "points") return;
    // The server adds up the points, unless a mark is typed after them.
    form.elements.marks.value = "";
    form.elements.marks.placeholder = tickedMarks(form);
  });
}

onward?.addEventListener("click", async (event) => {
  event.preventDefault();
  const decided = cases.filter(isDecided).length;
  await sending;
  if (cases.filter(isDecided).length >= decided) location.assign(onward.href);
});

document.addEventListener("keydown", (event) => {
  const { key, target } = event;
  if (!cases.length || event.ctrlKey || event.metaKey || event.altKey) return;
  // A key that is held down must not mark a run of unread answers.
  if (event.repeat && !target.matches("[type=text]") && ["enter", "f", "x"].includes(key.toLowerCase())) return event.preventDefault();
  if (target.matches("[type=text]")) {
    if (key === "Escape") current.focus();
  } else if (key === "Enter") {
    if (!current || target.matches("a, button")) return;
    event.preventDefault();
    record(current);
  } else if (press(key.toLowerCase())) event.preventDefault();
  lastKey = key;
});

addEventListener("beforeunload", (event) => unacknowledged && event.preventDefault());

if (cases.length) {
  document.getElementById("keys").hidden = false;
  if (group) group.closest("ul").scrollTop = group.offsetTop - 2 * group.offsetHeight;
  goTo(cases[0]);
}
