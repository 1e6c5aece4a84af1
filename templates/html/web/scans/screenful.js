// Confirming a screenful of readings from the keyboard. Without this script it is still a working form.

const form = document.getElementById("screenful");
const whole = document.getElementById("whole");
const cards = [...document.querySelectorAll(".card")];
const unseen = new Set(cards);
let isTyping = false; // in the current card. Enter then ends that correction, and accepts nothing
const SETTLING = 400; // ms in which an Enter was surely meant for the screenful before
let isSent = false;

const field = (card) => card.querySelector("[name=text]");
const picks = (card) => [...card.querySelectorAll(".picks button")];
const ticked = (card) => field(card).value.split("; ");

function say(words) {
  document.getElementById("caution").textContent = words;
}

function goTo(card) {
  isTyping = false;
  field(card).focus();
  field(card).select();
  card.scrollIntoView({ block: "nearest" });
}

function goOn(card) {
  goTo(cards[cards.indexOf(card) + 1] ?? card);
}

/** The nearest card in the row above or below. */
function across(card, direction) {
  const beyond = cards.filter((other) => Math.sign(other.offsetTop - card.offsetTop) === direction);
  const distance = (other) => 1000 * Math.abs(other.offsetTop - card.offsetTop) + Math.abs(other.offsetLeft - card.offsetLeft);
  return beyond.sort((a, b) => distance(a) - distance(b))[0];
}

function show(card) {
  const input = field(card);
  card.classList.toggle("changed", input.value !== input.defaultValue);
  for (const button of picks(card)) button.setAttribute("aria-pressed", ticked(card).includes(button.value));
}

function pick(card, text) {
  const isToggle = "several" in card.dataset && text !== "-";
  const chosen = (value) => ticked(card).includes(value) !== (value === text);
  field(card).value = isToggle ? picks(card).map((button) => button.value).filter(chosen).join("; ") || "-" : text;
  show(card);
  isToggle ? goTo(card) : goOn(card);
}

/** Nothing is accepted that has not been on the screen, with its picture. */
function accept() {
  if (form.querySelector(".primary").disabled) return;
  const absent = cards.find((card) => card.querySelector("img")?.naturalWidth === 0);
  const caution = absent ? "A picture has not loaded." : unseen.size ? "There are more below. Look, and press Enter again." : "";
  say(caution);
  if (caution) return goTo(absent ?? cards.find((card) => unseen.has(card)));
  if (!isSent) form.submit();
  isSent = true;
}

function press(card, { key, repeat }) {
  const place = cards.indexOf(card);
  const moves = { ArrowUp: () => across(card, -1), ArrowDown: () => across(card, 1) };
  if (!isTyping) Object.assign(moves, { ArrowLeft: () => cards[place - 1], ArrowRight: () => cards[place + 1] });
  if (key in moves) goTo(moves[key]() ?? card);
  else if (key === "?") {
    if (!card.dataset.page) return true;
    whole.firstElementChild.src = card.dataset.page;
    whole.showModal();
  } else if (key === "Enter") {
    // A key that is held down must not accept screenfuls unread.
    if (repeat) return true;
    if (!isTyping) return accept(), true;
    goOn(card);
    say("Corrected. The next Enter accepts them all.");
  } else if (key === "Escape") {
    field(card).value = field(card).defaultValue;
    show(card);
    goTo(card);
  } else if (key === "F2") {
    isTyping = true;
    field(card).selectionStart = field(card).value.length;
  } else if (isTyping || !picks(card).length || key.length > 1) return false;
  else if (key.toLowerCase() === "t") isTyping = true;
  else if (key === "-") pick(card, key);
  else if (picks(card)[key - 1]) pick(card, picks(card)[key - 1].value);
  return true;
}

const watcher = new IntersectionObserver(
  (entries) => entries.forEach((entry) => entry.isIntersecting && unseen.delete(entry.target.closest(".card"))),
  { rootMargin: "0px 0px -56px 0px", threshold: 0.7 },
);

for (const card of cards) {
  const input = field(card);
  watcher.observe(input);
  show(card);
  input.addEventListener("blur", () => whole.open || (isTyping = false));
  input.addEventListener("pointerup", () => (isTyping = true));
  input.addEventListener("input", () => {
    isTyping = true;
    show(card);
  });
  input.addEventListener("keydown", (event) => {
    // AltGr, which some keyboards need for a caret, is reported as Ctrl with Alt.
    const isShortcut = event.metaKey || event.ctrlKey !== event.altKey;
    if (!isShortcut && press(card, event)) event.preventDefault();
  });
  for (const button of picks(card)) button.addEventListener("click", () => pick(card, button.value));
}

if (form) {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    accept();
  });
  whole.addEventListener("click", () => whole.close());
  whole.addEventListener("keydown", (event) => {
    if (event.key !== "?") return;
    event.preventDefault();
    whole.close();
  });
  form.querySelector(".primary").disabled = true;
  setTimeout(() => (form.querySelector(".primary").disabled = false), SETTLING);
  addEventListener("pageshow", () => (isSent = false));
  if (form.elements.view.value !== "script") goTo(cards[0]);
}
