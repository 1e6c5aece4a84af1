// The review queue from the keyboard. Decisions are sent in the background, so the next case is there at once.

import { post, tickedMarks } from "./common.js";

const cases = [...document.querySelectorAll(".case")];
const onward = document.getElementById("onward");
let current = null;
let sending = Promise.resolve(); // in order, so that a second thought stands over the first
let unacknowledged = 0;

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
    return report(form, "Give a mark first. For no marks, press 0.", true);
  }
  if (button?.name) fields.delete("points");
  form.classList.add("decided");
  report(form, "Recording…");
  unacknowledged++;
  sending = sending.then(() => send(form, fields));
  const place = cases.indexOf(form);
  goTo([...cases.slice(place), ...cases.slice(0, place)].find((other) => !isDecided(other)) ?? null);
}

async function send(form, fields) {
  const lost = { reply: { error: "The server cannot be reached. Try again." } };
  const { status, reply } = await post(form.getAttribute("action"), fields).catch(() => lost);
  unacknowledged--;
  if (status === 200) {
    if (!form.dataset.counted) document.getElementById("waiting").textContent -= 1;
    form.dataset.counted = "yes";
    return report(form, `Recorded: ${reply.marks} of ${Number(form.dataset.outOf)}`);
  }
  form.classList.remove("decided");
  report(form, `Not recorded. ${reply.error}`, true);
  if (!current) goTo(form);
}

function press(key) {
  const place = current ? cases.indexOf(current) : cases.length;
  if (key === "j" || key === "k") return goTo(cases[Math.max(0, place + (key === "j" ? 1 : -1))] ?? null), true;
  if (!current) return false;
  const { marks, note } = current.elements;
  const points = current.querySelectorAll("[name=points]");
  if (key === "f" || key === "0") record(current, current.querySelector(`[data-key="${key}"]`));
  else if (key === "m" || key === "n") (key === "m" ? marks : note).focus();
  else if (!/^[1-9.]$/.test(key)) return false;
  else if (points.length) points[Number(key) - 1]?.click();
  else {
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
  if (event.repeat && !target.matches("[type=text]") && ["Enter", "f", "0"].includes(key)) return event.preventDefault();
  if (target.matches("[type=text]")) {
    if (key === "Escape") current.focus();
  } else if (key === "Enter") {
    if (!current || target.matches("a, button")) return;
    event.preventDefault();
    record(current);
  } else if (press(key.toLowerCase())) event.preventDefault();
});

addEventListener("beforeunload", (event) => unacknowledged && event.preventDefault());

if (cases.length) {
  document.getElementById("keys").hidden = false;
  goTo(cases[0]);
}
