// An answer box in an exam: what it holds, what the server holds, and how the two come to agree.

import { Attachments } from "./attachments.js";
import { Field, NO_NOTE } from "./common.js";

export class SavedBox extends Field {
  constructor(element, backup) {
    super(element);
    this.backup = backup;
    const attachments = element.querySelector(".attachments");
    this.attachments = attachments && new Attachments(attachments);
    this.seen = element.querySelector('[name^="seen:"]');
    this.notice = element.querySelector(".clash");
    this.stored = element.dataset.stored;
    this.storedNote = { text: this.reading.textContent, trouble: this.reading.matches(".trouble") };
    this.sent = []; // texts that the server may have kept without our hearing of it
    this.clash = null; // what another window saved, until the candidate has chosen
    this.backedUp = null;
    this.notice.querySelector(".actions").hidden = false;
    if (!this.notice.hidden) this.clash = { text: this.stored, sequence: this.seen.value };
    else if (!this.isUnsaved) this.restore();
  }

  get text() {
    return this.attachments ? this.attachments.joined(super.text) : super.text;
  }

  set text(text) {
    super.text = this.attachments ? this.attachments.take(text) : text;
  }

  get isUnsaved() {
    return this.text !== this.stored || this.sent.length > 0;
  }

  /** Take up what was typed before a reload and never acknowledged. */
  restore() {
    const entry = this.backup.get(this.label);
    if (!entry) return;
    if (entry.text === this.stored) return this.backup.drop(this.label, entry.text);
    this.text = this.backedUp = entry.text;
    this.seen.value = entry.seen;
    this.sent = entry.sent;
    this.showStoredNote();
  }

  /** Never beside any text but the one that it is about. */
  showStoredNote() {
    this.showNote(this.text === this.stored ? this.storedNote : NO_NOTE);
  }

  keepLocally() {
    if (this.isUnsaved) {
      this.backup.set(this.label, { text: this.text, seen: this.seen.value, sent: this.sent });
      this.backedUp = this.text;
    } else if (this.backedUp !== null) {
      this.backup.drop(this.label, this.backedUp);
      this.backedUp = null;
    }
  }

  /** Its fields for a save. */
  outgoing() {
    const fields = Number(this.seen.value) ? [[this.seen.name, this.seen.value]] : []; // the server takes none as 0
    if (this.isUnsaved && !this.clash) {
      if (!this.sent.includes(this.text)) this.sent.push(this.text);
      this.keepLocally();
      fields.push([this.label, this.text]);
    }
    return fields;
  }

  /** Take in what the server holds, in reply to a save that may or may not have included this box. */
  incoming(held, wasPosted) {
    // A store that was restored from a backup is behind this page, which then saves its text again.
    const isBehind = held.sequence < Number(this.seen.value);
    if (isBehind) return this.agree(held);
    const isOurs = wasPosted ? !held.clash || this.sent.includes(held.text) : held.text === this.text;
    if (!isOurs && this.isUnsaved) {
      this.clash = held;
      this.notice.querySelector(".typed").textContent = held.text;
      this.notice.hidden = false;
      return;
    }
    if (!isOurs) this.text = held.text;
    this.agree(held);
  }

  choose(whose) {
    if (whose === "theirs") this.text = this.clash.text;
    this.agree(this.clash);
    this.focus();
  }

  agree(held) {
    this.stored = held.text;
    this.seen.value = held.sequence;
    this.sent = [];
    this.clash = null;
    this.notice.hidden = true;
    this.storedNote = held.note ?? NO_NOTE;
    this.showStoredNote();
    this.keepLocally();
  }
}
