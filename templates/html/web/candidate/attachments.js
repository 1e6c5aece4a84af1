// The photographs of a written answer, and its "on paper" tick. Each is a line at the end of the box's text.

import { pause, send } from "./common.js";

const PHOTOGRAPH = /^\[Photograph ([0-9a-f]{16})\]$/;
const PATIENCE = 120000; // ms, for a large file on a poor connection
const TRIES = 8;

export class Attachments {
  constructor(element) {
    this.element = element;
    this.list = element.querySelector(".photographs");
    this.onPaper = element.querySelector("[type=checkbox]");
    this.chooser = element.querySelector("[type=file]");
    this.status = element.querySelector(".sending");
    this.most = Number(element.dataset.most);
    this.sending = Promise.resolve();
    this.unsent = 0;
    this.show([...this.list.children].map((input) => input.value));
    // Choosing a file is not yet a change to the answer.
    this.chooser.addEventListener("input", (event) => event.stopPropagation());
    this.chooser.addEventListener("change", () => {
      for (const file of this.chooser.files) this.attach(file);
      this.chooser.value = "";
    });
  }

  joined(words) {
    return [words, ...this.photographs, this.onPaper.checked && this.onPaper.value].filter(Boolean).join("\n");
  }

  /** Show what a box's text has attached, and give its words. */
  take(text) {
    const lines = text.split("\n");
    const photographs = [];
    this.onPaper.checked = lines.at(-1) === this.onPaper.value;
    if (this.onPaper.checked) lines.pop();
    while (photographs.length < this.most && PHOTOGRAPH.test(lines.at(-1))) photographs.unshift(lines.pop());
    this.show(photographs);
    return lines.join("\n");
  }

  show(photographs) {
    this.photographs = photographs;
    this.list.replaceChildren(...photographs.map((line, place) => this.thumbnail(line, place + 1)));
    this.chooser.parentElement.hidden = photographs.length >= this.most;
  }

  thumbnail(line, number) {
    const make = (tag, properties, ...children) => {
      const element = Object.assign(document.createElement(tag), properties);
      return element.append(...children), element;
    };
    const address = `${this.element.dataset.upload}/${line.match(PHOTOGRAPH)[1]}`;
    const remove = make("button", { type: "button", className: "plain", ariaLabel: `Remove photograph ${number}` }, "Remove");
    remove.addEventListener("click", () => {
      this.change(this.photographs.filter((other) => other !== line));
      this.chooser.focus();
    });
    const picture = make("a", { href: address, target: "_blank" }, make("img", { src: address, alt: `Photograph ${number}` }));
    const field = make("input", { type: "hidden", name: this.onPaper.name, value: line });
    return make("span", { className: "photograph" }, picture, remove, field);
  }

  change(photographs) {
    this.show(photographs);
    this.say("");
    this.element.dispatchEvent(new Event("input", { bubbles: true }));
  }

  say(words, failing = false) {
    this.status.textContent = words;
    this.status.classList.toggle("failing", failing);
  }

  attach(file) {
    this.unsent++;
    this.sending = this.sending.then(async () => {
      const { line, error } = await this.upload(file);
      this.unsent--;
      if (line) this.change([...this.photographs, line]);
      else this.say(`Not attached. ${error}`, true);
    });
  }

  async upload(file) {
    if (this.photographs.length >= this.most) return { error: `A box holds ${this.most} photographs.` };
    this.say("Sending the photograph…");
    const body = new FormData();
    body.set("photograph", file);
    for (let tries = 1; tries <= TRIES; tries++) {
      const { status, reply } = await send(this.element.dataset.upload, { method: "POST", body }, PATIENCE).catch(() => ({}));
      if (status < 500 && status !== 429) return reply;
      await pause(1000 * tries * (0.5 + Math.random()));
    }
    return { error: "The server could not be reached. Try again." };
  }
}
