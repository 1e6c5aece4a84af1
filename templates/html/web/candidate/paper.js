// Saves a candidate's answers as they are typed. The form works without this, by its Save button.

import { Backup } from "./backup.js";
import { duration, post } from "./common.js";
import { SavedBox } from "./saved-box.js";

// All in ms.
const PAUSE = 500; // after the last key
const LONGEST_UNSAVED = 4000; // during unbroken typing
const LONGEST_RETRY = 8000;
const LAST_RETRY = 1000; // around the closing time, when a longer wait could lose an answer
const IDLE = 60000; // between looks for a new closing time, or changes made elsewhere
const AFTER_CLOSING = 6000; // by when the server has stopped taking answers

const form = document.getElementById("paper");
const [state, alarm, timeLeft, until, progress, refusal] = ["save-state", "alarm", "time-left", "until", "progress", "refusal"].map(
  (id) => document.getElementById(id),
);
const backup = new Backup(form.dataset.scope);
const boxes = [...form.querySelectorAll(".field")].map((element) => new SavedBox(element, backup));

let deadline = null;
let timer = null;
let saving = null; // one request at a time, so that they cannot overtake each other
let failures = 0;
let unsavedSince = null;
let isLeaving = false;
let isLinkDead = false;

const clashing = () => boxes.filter((box) => box.clash);
const unsaved = () => boxes.filter((box) => box.isUnsaved && !box.clash);
const isUploading = () => boxes.some((box) => box.attachments?.unsent);
const isTimeUp = () => deadline !== null && Date.now() >= deadline;

function setDeadline(seconds) {
  deadline = seconds === null || seconds === "" ? null : Date.now() + 1000 * Number(seconds);
}

function saveIn(wait) {
  clearTimeout(timer);
  timer = setTimeout(save, wait);
}

function save() {
  if (isLeaving) return null;
  saving ??= exchange().finally(() => {
    saving = null;
    show();
    if (failures) saveIn(retry());
    else saveIn(unsaved().length ? pause() : rest());
  });
  return saving;
}

async function exchange() {
  const fields = new Map(boxes.flatMap((box) => box.outgoing())).set("edition", form.elements.edition.value);
  unsavedSince = null;
  const { status, reply } = await post(form.dataset.save, fields).catch(() => ({}));
  if (status === 403) {
    // Answers are no longer accepted. The receipt lists any that are still in the backup.
    isLeaving = true;
    return location.replace(form.getAttribute("action"));
  }
  isLinkDead = status === 404;
  if (status !== 200) return void failures++;
  failures = 0;
  setDeadline(reply.seconds);
  if (until.textContent !== reply.until) until.textContent = reply.until;
  until.hidden = !reply.until;
  for (const box of boxes) {
    if (reply.boxes[box.label]) box.incoming(reply.boxes[box.label], fields.has(box.label));
  }
  form.dataset.reissued = reply.edition === form.elements.edition.value ? "" : "yes";
}

function retry() {
  const isLastChance = deadline !== null && unsaved().length && Math.abs(deadline - Date.now()) < 2 * LONGEST_RETRY;
  return Math.min(isLastChance ? LAST_RETRY : LONGEST_RETRY, 500 * 2 ** failures) * (0.5 + Math.random() / 2);
}

function pause() {
  const now = Date.now();
  return Math.min(PAUSE, (unsavedSince ?? now) + LONGEST_UNSAVED - now, deadline > now ? deadline - now : PAUSE);
}

/** The server alone decides that time is up. A class asks it gradually, so as not to crowd out the last saves. */
function rest() {
  if (deadline === null || deadline - Date.now() > IDLE) return IDLE;
  return Math.max(0, deadline - Date.now()) + AFTER_CLOSING * (1 + 2 * Math.random());
}

function standing() {
  const clashes = clashing().map((box) => box.label).join(", ");
  if (isLinkDead) {
    return ["Not saved", "failing", "The examiner has replaced this link. Open your new one in this browser, and your answers will be there."];
  }
  if (failures && unsaved().length && isTimeUp()) {
    const lost = unsaved().map((box) => box.label).join(", ");
    return ["Not saved", "failing", `Time is up, and the server cannot be reached. What was saved will be handed in, but your latest changes to ${lost} were not saved. Stop, keep this page open and tell the examiner.`];
  }
  if (failures && unsaved().length) {
    return ["Not saved: retrying", "failing", "The server cannot be reached. Keep this page open and carry on: your answers will be sent when it can."];
  }
  if (clashes) return ["Not saved", "failing", `Another window or device has changed ${clashes}. Choose there which answer to keep.`];
  if (unsaved().length || isUploading()) return ["Saving…", ""];
  if (failures) return ["Saved, but offline", ""];
  return boxes.some((box) => box.stored) ? ["All saved", "saved"] : ["Saves as you type", ""];
}

function show() {
  const reissued = form.dataset.reissued ? "The examiner has changed your paper. Load this page again." : "";
  const [words, look, warning = reissued] = standing();
  if (state.textContent !== words) state.textContent = words;
  state.className = `state ${look}`;
  if (alarm.textContent !== warning) alarm.textContent = warning;
  alarm.hidden = !warning;
  showProgress();
}

function showProgress() {
  const fresh = document.createElement("span");
  fresh.append(`You have answered ${boxes.filter((box) => box.text.trim()).length} of the ${boxes.length} boxes.`);
  const unread = boxes.filter((box) => box.element.querySelector(".trouble"));
  for (const [place, box] of unread.entries()) {
    const link = Object.assign(document.createElement("a"), { href: "#", textContent: box.label });
    link.addEventListener("click", (event) => (event.preventDefault(), box.focus()));
    fresh.append(place ? ", " : " Look again at how you have written ", link, place === unread.length - 1 ? "." : "");
  }
  // A screen reader would say it again at every key.
  if (progress.textContent !== fresh.textContent) progress.replaceChildren(fresh);
  progress.hidden = false;
}

/** Stays until the next try, so that a later "All saved" cannot pass for a submission. */
function refuse(words) {
  refusal.textContent = words;
  refusal.hidden = !words;
}

function tick() {
  if (deadline === null) return void (timeLeft.textContent = "");
  const left = (deadline - Date.now()) / 1000;
  timeLeft.textContent = left > 0 ? `${duration(left)} left` : "Time is up";
  timeLeft.classList.toggle("short", left < 300);
}

function changed(box) {
  isLeaving = false; // the candidate may have stopped the page from loading
  box.showStoredNote();
  box.keepLocally();
  unsavedSince ??= Date.now();
  // Other answers make another submission, even from a page that the Back button has brought back.
  form.elements.once.value = crypto.getRandomValues(new Uint32Array(3)).join("-");
  document.getElementById("changed")?.removeAttribute("hidden");
  show();
  if (!failures) saveIn(pause());
}

for (const [place, box] of boxes.entries()) {
  box.element.addEventListener("input", () => changed(box));
  box.element.addEventListener("click", ({ target }) => {
    if (!target.dataset.keep) return;
    box.choose(target.dataset.keep);
    changed(box);
  });
  box.element.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.isComposing || !event.target.matches("input:not([type=file])")) return;
    event.preventDefault();
    boxes[place + 1]?.focus();
  });
}

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  const action = event.submitter?.value;
  if (action === "submit") refuse("");
  const wasUploading = isUploading();
  await Promise.all(boxes.map((box) => box.attachments?.sending));
  await saving;
  await save();
  // A save whose acknowledgement was lost takes a second one to settle.
  if (!failures && unsaved().length) await save();
  clashing()[0]?.focus();
  if (action !== "submit" || isLeaving) return;
  if (clashing().length) return refuse("Not submitted. Choose which answers to keep, and submit again.");
  if (wasUploading && form.querySelector(".sending.failing")) return refuse("Not submitted, because a photograph was not attached.");
  if (failures) return refuse("Not submitted, because the server could not be reached. Submit again in a moment.");
  if (form.dataset.reissued) return refuse("Not submitted, because your paper has changed. Load this page again.");
  isLeaving = true;
  form.append(Object.assign(document.createElement("input"), { type: "hidden", name: "do", value: action }));
  form.submit();
});

addEventListener("beforeunload", (event) => {
  if (!isLeaving && (isUploading() || boxes.some((box) => box.isUnsaved))) event.preventDefault();
});
addEventListener("pageshow", ({ persisted }) => persisted && location.reload());
addEventListener("online", save);
addEventListener("focus", save);
document.addEventListener("visibilitychange", save);

setDeadline(form.dataset.seconds);
setInterval(() => (tick(), show()), 1000);
tick();
show();
saveIn(unsaved().length ? 0 : rest());
