// Shows how each answer is read while it is typed, and adds up the points of a self-marked one.

import { Field, NO_NOTE, post, tickedMarks } from "./common.js";

const PAUSE = 400; // ms
const form = document.getElementById("practice");
const fields = [...form.querySelectorAll(".field")].map((element) => new Field(element));

for (const [place, field] of fields.entries()) {
  let timer = null;

  async function read() {
    const text = field.text;
    // Marking reads every box again, so a reading that does not arrive is no loss.
    const { status, reply } = await post(form.dataset.read, [[field.label, text]]).catch(() => ({}));
    if (status === 200 && field.text === text) field.showNote(reply[field.label]);
  }

  // On a slow connection, a student may type before this script arrives.
  if (field.text && !field.element.querySelector(".outcome")) read();

  for (const input of field.inputs) {
    input.addEventListener("input", () => {
      field.element.querySelector(".outcome:not(.scheme)")?.remove();
      field.showNote(NO_NOTE);
      clearTimeout(timer);
      timer = setTimeout(read, PAUSE);
    });
    input.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || event.isComposing || input.tagName !== "INPUT" || !fields[place + 1]) return;
      event.preventDefault();
      fields[place + 1].focus();
    });
  }
}

for (const scheme of form.querySelectorAll(".scheme")) {
  const tally = () => {
    scheme.querySelector("output").value = `You give yourself ${tickedMarks(scheme)} of ${Number(scheme.dataset.outOf)}.`;
  };
  scheme.addEventListener("change", tally);
  tally();
}
