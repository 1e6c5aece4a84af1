// What the pages' scripts share.

const PATIENCE = 15000; // ms
const LONGEST_KEPT_ALIVE = 60000; // bytes; browsers refuse more than 64 KiB
export const NO_NOTE = { text: "", trouble: false };

export const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/** Rejects if the server cannot be reached, or if something else answers for it. */
export async function send(address, options = {}, patience = PATIENCE) {
  const response = await fetch(address, { ...options, headers: { Accept: "application/json" }, signal: AbortSignal.timeout(patience) });
  return { status: response.status, reply: await response.json() };
}

/** Post a form's fields. */
export function post(address, fields) {
  const body = new URLSearchParams(fields);
  // A phone closes a page without asking, and the request must outlive it.
  return send(address, { method: "POST", body, keepalive: document.hidden && String(body).length < LONGEST_KEPT_ALIVE });
}

/** One answer box, whatever kind of control it has. */
export class Field {
  constructor(element) {
    this.element = element;
    this.label = element.dataset.label;
    this.inputs = [...element.querySelectorAll("input, textarea")].filter((input) => input.name === this.label);
    this.reading = element.querySelector(".reading");
    this.isChoice = Boolean(element.querySelector(".choices"));
  }

  get text() {
    const parts = this.isChoice ? this.inputs.filter((input) => input.checked) : [this.inputs[0]];
    return parts.map((input) => input.value).join("; ");
  }

  set text(text) {
    const holds = ({ type, value }) => (type === "checkbox" ? `; ${text}; `.includes(`; ${value}; `) : text === value);
    if (this.isChoice) this.inputs.forEach((input) => (input.checked = holds(input)));
    else this.inputs[0].value = text;
  }

  showNote({ text, trouble }) {
    if (this.reading.textContent !== text) this.reading.textContent = text;
    this.reading.classList.toggle("trouble", trouble);
  }

  focus() {
    (this.inputs.find((input) => input.checked) ?? this.inputs[0]).focus();
  }
}

/** What the ticked points in an element come to. This must agree with `marks_for` in added_points.py. */
export function tickedMarks(element) {
  const outOf = Number(element.dataset.outOf);
  const ticked = [...element.querySelectorAll("[data-marks]:checked")].map((box) => Number(box.dataset.marks));
  const [gains, losses] = [1, -1].map((sign) => ticked.reduce((sum, marks) => sum + Math.max(0, sign * marks), 0));
  const start = losses && !gains && !element.querySelector("[name=points]") ? outOf : Math.min(outOf, gains);
  return Number(Math.max(0, start - losses).toFixed(6));
}

export function duration(seconds) {
  const minutes = Math.floor(seconds / 60);
  if (minutes >= 2880) return `${Math.floor(minutes / 1440)} days`;
  if (minutes >= 60) return `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
  return minutes >= 5 ? `${minutes} min` : `${minutes}:${String(Math.floor(seconds % 60)).padStart(2, "0")}`;
}
