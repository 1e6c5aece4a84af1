// Review from the keyboard. Decisions are sent in the background, so that the next case is there at once.
// If one cannot be sent, marking stops until it has been.

import { Case } from "./case.js";
import { pause, post, send } from "./common.js";

const NEWS = 5000; // ms between asking what others have done, which also keeps hold of the cases
const IDLE = 600000; // ms without a key or a click, after which others may have them
const RETRY = 1500; // ms
const STALLS = {
  403: "You have been signed out, perhaps by a restart of the server.",
  404: "Your link has been revoked.",
};

const [list, onward, stalled, adding, comments] = ["cases", "onward", "stalled", "adding", "comments"].map((id) =>
  document.getElementById(id),
);
const isGoingBack = list.dataset.view === "marked";
const group = document.querySelector(".groups [aria-current]");
let cases = [...list.children].map((form) => new Case(form));
let current = null;
let sending = Promise.resolve(); // in order, so that a second thought stands over the first
let formToken = cases[0].form.elements.form_token.value;
let ticked = ""; // the digits that have just ticked points, which may yet turn out to be a mark
let lastActive = Date.now();

const unsent = () => cases.filter((one) => one.unsent);

function select(one) {
  if (one !== current) ticked = "";
  current?.form.classList.remove("current");
  current = one;
  one?.form.classList.add("current");
}

function goTo(one) {
  select(one ?? null);
  (one?.form ?? onward).focus({ preventScroll: true });
  (one?.form ?? onward).scrollIntoView({ block: "nearest" });
}

function goOn(from) {
  const place = cases.indexOf(from);
  const earlier = cases.slice(0, place).filter((one) => !isGoingBack || one.clash);
  goTo([...cases.slice(place + 1), ...earlier].find((one) => !one.isDecided));
}

function record(one, button) {
  if (!stalled.hidden) return;
  if (one.clash) return settle(one, "theirs");
  if (isGoingBack && !button?.name && !one.isTouched && !one.isDecided) return goOn(one);
  const fields = one.fields(button);
  if (fields) queue(one, fields);
}

function queue(one, fields) {
  one.isDecided = true;
  one.unsent++;
  one.report("Recording…");
  sending = sending.then(() => deliver(one, fields));
  goOn(one);
}

async function deliver(one, fields) {
  const { status, reply } = await untilAnswered(one, fields);
  one.unsent--;
  if (status === 200) {
    one.form.elements.seen.value = reply.seen;
    one.report(`Recorded: ${reply.marks} of ${one.outOf}`);
    remember(fields.get("note").trim());
    return countOff(one);
  }
  one.isDecided = false;
  if (status === 409) one.showClash(reply, fields);
  else one.fail(`Not recorded. ${reply.error}`);
  // Keys that are on their way are for the case in hand, so this one waits its turn.
  if (!current) goTo(one);
}

async function untilAnswered(one, fields) {
  for (;;) {
    fields.set("seen", one.form.elements.seen.value);
    fields.set("form_token", formToken);
    const { status, reply } = await post(one.form.getAttribute("action"), fields).catch(() => ({}));
    if ([200, 400, 409].includes(status)) return (stalled.hidden = true), { status, reply };
    one.fail("Not recorded yet");
    stall(status);
    await pause(RETRY);
    await takeNews(); // after a new sign-in, this brings the new token
  }
}

function stall(status) {
  const labels = unsent().map((one) => one.form.ariaLabel.replace(/ of .*/, "").toLowerCase());
  const cause = STALLS[status] ?? "The server cannot be reached.";
  const then = status === 404 ? "" : " Keep this page open: it is sent as soon as it can be, and then you can go on.";
  const words = `Not recorded: ${labels.join(", ")}. ${cause}${then}`;
  if (stalled.firstElementChild.textContent !== words) stalled.firstElementChild.textContent = words;
  stalled.querySelector("a")?.toggleAttribute("hidden", status !== 403);
  stalled.hidden = false;
}

function settle(one, whose) {
  const { clash, refused } = one;
  one.form.elements.seen.value = clash.seen;
  one.showClash(null);
  if (whose === "mine") return refused ? queue(one, refused) : (one.report(clash.error), goTo(one));
  one.isDecided = true;
  one.report(clash.error);
  countOff(one);
  goOn(one);
}

function countOff(one) {
  if (isGoingBack || one.isCounted) return;
  one.isCounted = true;
  const waiting = document.getElementById("waiting");
  if (waiting && list.dataset.view === "waiting") waiting.textContent = Math.max(0, waiting.textContent - 1) || "";
  const left = parseInt(group.lastElementChild.textContent.replaceAll(",", "")) - 1;
  group.lastElementChild.textContent = left === 1 ? "1 case" : `${left} cases`;
}

async function takeNews() {
  const asked = cases.map((one) => [one, one.form.elements.seen.value]);
  const query = asked.map(([one, seen]) => `&case=${one.alias}&seen=${seen}`).join("");
  const { status, reply } = await send(list.dataset.news + query).catch(() => ({}));
  if (status !== 200) return;
  formToken = reply.form_token;
  for (const [one, seen] of asked) {
    one.addPoints(reply.added);
    // What this page has sent meanwhile would look like somebody else's mark.
    if (one.unsent || one.form.elements.seen.value !== seen) continue;
    const change = reply.changed[one.alias];
    const isUnread = one !== current && !one.isDecided && !one.isTouched && !one.clash && !isGoingBack;
    if (isUnread && (change || reply.taken.includes(one.alias))) {
      one.form.remove();
      cases = cases.filter((other) => other !== one);
    } else if (change) one.showClash(change, one.refused);
  }
}

async function keepInTouch() {
  if (!document.hidden && Date.now() - lastActive < IDLE) await takeNews();
  setTimeout(keepInTouch, NEWS);
}

function remember(note) {
  if (note && ![...comments.options].some(({ value }) => value === note)) comments.prepend(new Option("", note));
}

/** Each press gives the next of the notes on this box, and after the last, none. */
function nextComment(note) {
  const known = [...[...comments.options].map(({ value }) => value), ""];
  if (known.includes(note.value)) note.value = known[(known.indexOf(note.value) + 1) % known.length];
}

/** No digit records anything: the rest of "0.5" would go to the next candidate. */
function digit(key) {
  const points = current.form.querySelectorAll("[name=points]");
  if (points[key - 1]) {
    points[key - 1].click();
    ticked += key;
    return;
  }
  // This is no point, so the digits before it were the start of a mark such as 10 or 1.5.
  for (const earlier of ticked) points[earlier - 1].click();
  const { marks } = current.form.elements;
  marks.focus();
  marks.value = ticked + key;
  ticked = "";
}

/** Whether the key means anything. */
function press(key) {
  if (key === "j" || key === "k") {
    const place = current ? cases.indexOf(current) : cases.length;
    return goTo(cases[Math.max(0, place + (key === "j" ? 1 : -1))]), true;
  }
  if (key === "p") return (adding.open = true), adding.querySelector("[name=text]").focus(), true;
  if (!current || !stalled.hidden) return false;
  if (current.clash) return key === "r" && (settle(current, "mine"), true);
  if (/^[0-9.,]$/.test(key)) return digit(key), true;
  if (!/^[a-z]$/.test(key)) return false;
  ticked = "";
  const { marks, note } = current.form.elements;
  if (key === "m" || key === "n") (key === "m" ? marks : note).select();
  else if (key === "c") nextComment(note);
  else if (key === "w") current.form.querySelector("details.working")?.toggleAttribute("open");
  else current.form.querySelector(`[data-key="${key}"]`)?.click();
  return true;
}

for (const one of cases) {
  one.form.addEventListener("submit", (event) => {
    event.preventDefault();
    if (!one.clash) record(one, event.submitter);
  });
  one.form.addEventListener("focusin", () => select(one));
  one.notice.addEventListener("click", ({ target }) => {
    const whose = target.closest("button")?.dataset.keep;
    if (whose) settle(one, whose);
  });
}

adding.addEventListener("submit", async (event) => {
  event.preventDefault();
  const form = event.target;
  form.elements.form_token.value = formToken;
  const lost = { reply: { error: "The server cannot be reached. Try again." } };
  const { reply } = await post(form.getAttribute("action"), new FormData(form)).catch(() => lost);
  form.querySelector(".recorded").textContent = reply.error ?? "";
  if (reply.error) return;
  cases.forEach((one) => one.addPoints(reply.added));
  form.reset();
  adding.open = false;
  goTo(current);
});

onward.addEventListener("click", async (event) => {
  event.preventDefault();
  const decided = cases.filter((one) => one.isDecided);
  await sending;
  const refused = cases.find((one) => one.refused || (decided.includes(one) && !one.isDecided));
  if (refused) goTo(refused);
  else location.assign(onward.href);
});

document.addEventListener("keydown", (event) => {
  const { key, target } = event;
  lastActive = Date.now();
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (target.matches("[type=text]")) {
    if (key === "Escape") goTo(current);
  } else if (event.repeat && ["enter", "f", "x", "r"].includes(key.toLowerCase())) {
    event.preventDefault(); // a key that is held down must not mark a run of unread answers
  } else if (key === "Enter") {
    if (!current || target.matches("a, button, summary")) return;
    event.preventDefault();
    const run = ticked;
    ticked = "";
    if (!current.doubts(run)) record(current);
  } else if (press(key.toLowerCase())) event.preventDefault();
});
document.addEventListener("pointerdown", () => ([ticked, lastActive] = ["", Date.now()]));
addEventListener("beforeunload", (event) => cases.some((one) => one.unsent || one.refused) && event.preventDefault());

document.getElementById("keys").hidden = false;
group.closest("ul").scrollTop = group.offsetTop - 2 * group.offsetHeight;
goTo(cases[0]);
setTimeout(keepInTouch, NEWS);
