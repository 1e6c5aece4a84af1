// One case of Review: its form, and what the page says of it.

import { tickedMarks } from "./common.js";

const MARK = /^(\d+([.,]\d{0,2})?|[.,]\d{1,2})$/;

export class Case {
  constructor(form) {
    this.form = form;
    this.alias = form.dataset.alias;
    this.outOf = Number(form.dataset.outOf);
    this.notice = form.querySelector(".clash");
    this.asLoaded = this.entered();
    this.unsent = 0;
    this.clash = null; // somebody else's mark, until it is kept or replaced
    this.refused = null; // the fields that would have replaced it
    this.moved = null; // the typed mark as added points last left it: as shown, and before its limits
    this.showSum();
    form.addEventListener("change", ({ target }) => {
      if (!target.dataset.marks) return;
      const { marks } = form.elements;
      if (target.name === "added" && MARK.test(marks.value.trim())) this.moveMark(target);
      else marks.value = ""; // the server adds up the points, unless a mark is typed after them
      this.showSum();
    });
  }

  /** A typed mark may have no ticks behind it, so starting again from the ticks would lose it. */
  moveMark(point) {
    const { marks } = this.form.elements;
    const before = this.moved?.shown === marks.value ? this.moved.exact : Number(marks.value.replace(",", "."));
    const exact = before + (point.checked ? 1 : -1) * point.dataset.marks;
    marks.value = Number(Math.min(this.outOf, Math.max(0, exact)).toFixed(2));
    this.moved = { shown: marks.value, exact };
  }

  /** Show full marks or none in place of what was entered, which a second Enter would otherwise record. */
  give(marks) {
    for (const point of this.form.querySelectorAll("[data-marks]")) point.checked = false;
    this.form.elements.marks.value = marks;
    this.moved = null;
    this.showSum();
  }

  get isDecided() {
    return this.form.classList.contains("decided");
  }

  set isDecided(is) {
    this.form.classList.toggle("decided", is);
  }

  get isTouched() {
    return this.entered() !== this.asLoaded;
  }

  entered() {
    const fields = new FormData(this.form);
    return JSON.stringify(["points", "added", "marks", "note"].map((name) => fields.getAll(name)));
  }

  showSum() {
    const isTicked = this.form.querySelector("[data-marks]:checked");
    this.form.elements.marks.placeholder = isTicked ? tickedMarks(this.form) : "";
  }

  /** What to post, or null after saying what is wrong. `button` gives full marks or none. */
  fields(button) {
    if (button?.name) this.give(button.value);
    const fields = new FormData(this.form);
    const typed = fields.get("marks").trim();
    if (button?.name) fields.set(button.name, button.value);
    else if (!typed && !fields.has("points") && !fields.has("added")) return this.fail("Give a mark first. For no marks, press X.");
    else if (typed && !(MARK.test(typed) && Number(typed.replace(",", ".")) <= this.outOf)) {
      this.form.elements.marks.select();
      return this.fail(`Give a mark from 0 to ${this.outOf}.`);
    }
    return fields;
  }

  /** Whether digits that have just ticked points may have been meant as a mark, such as 12. If so, it asks. */
  doubts(digits) {
    const sum = tickedMarks(this.form);
    if (digits.length < 2 || Number(digits) > this.outOf || Number(digits) === sum) return false;
    this.fail(`Those ticks give ${sum}. Press Enter to record that, or M to type ${digits}.`);
    return true;
  }

  report(words, failing = false) {
    const recorded = this.form.querySelector(".recorded");
    recorded.textContent = words;
    recorded.classList.toggle("failing", failing);
  }

  fail(words) {
    this.report(words, true);
    return null;
  }

  /** Show the mark that somebody else has given, or with null put that away. */
  showClash(clash, refused = null) {
    [this.clash, this.refused] = [clash, refused];
    this.form.classList.toggle("clashing", Boolean(clash));
    this.notice.hidden = !clash;
    if (!clash) return;
    this.isDecided = false;
    this.notice.firstElementChild.textContent = clash.error;
    this.fail(refused ? "Yours is not recorded" : "Marked by somebody else");
  }

  /** `added` is the HTML of each added point, by its id. */
  addPoints(added) {
    const scheme = this.form.querySelector(".scheme");
    for (const [id, html] of Object.entries(added)) {
      if (!scheme.querySelector(`[name=added][value="${id}"]`)) scheme.insertAdjacentHTML("beforeend", html);
    }
  }
}
