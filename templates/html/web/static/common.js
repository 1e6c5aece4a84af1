// What the pages' scripts share.

const PATIENCE = 15000; // ms
const LONGEST_KEPT_ALIVE = 60000; // bytes; browsers refuse more than 64 KiB
export const NO_NOTE = { text: "", trouble: false };

/** Post a form's fields. Rejects if the server cannot be reached, or if something else answers for it. */
export async function post(address, fields) {
  const body = new URLSearchParams(fields);
  const response = await fetch(address, {
    method: "POST",
    body,
    // A phone closes a page without asking, and the request must outlive it.
    keepalive: document.hidden && String(body).length < LONGEST_KEPT_ALIVE,
    headers: { Accept: "application/json" },
    signal: AbortSignal.timeout(PATIENCE),
  });
  return { status: response.status, reply: await response.json() };
}

/** One answer box, whatever kind of control it has. */
export class Field {
  constructor(element) {
    this.element = element;
    this.label = element.dataset.label;
    this.inputs = [...element.querySelectorAll("input, textarea")].filter((input) => input.name === this.label);
    this.reading = element.querySelector(".reading");
    this.isChoice = this.inputs[0].type === "radio";
  }

  get text() {
    return this.isChoice ? (this.inputs.find((input) => input.checked)?.value ?? "") : this.inputs[0].value;
  }

  set text(text) {
    if (this.isChoice) this.inputs.forEach((input) => (input.checked = input.value === text));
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

/** The marks of the ticked points within an element that says what it is out of. */
export function tickedMarks(element) {
  const sum = [...element.querySelectorAll("[data-marks]:checked")].reduce((a, box) => a + Number(box.dataset.marks), 0);
  return Math.min(Number(element.dataset.outOf), Number(sum.toFixed(6)));
}

export function duration(seconds) {
  const minutes = Math.floor(seconds / 60);
  if (minutes >= 2880) return `${Math.floor(minutes / 1440)} days`;
  if (minutes >= 60) return `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
  return minutes >= 5 ? `${minutes} min` : `${minutes}:${String(Math.floor(seconds % 60)).padStart(2, "0")}`;
}
