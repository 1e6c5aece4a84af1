// Text that the server has not acknowledged, kept in this browser so that it outlives the page.

export class Backup {
  constructor(scope) {
    this.prefix = `cribwright:${scope}:`;
  }

  /** By label. */
  all() {
    const keys = attempt(() => Object.keys(localStorage)) ?? [];
    const ours = keys.filter((key) => key.startsWith(this.prefix)).map((key) => key.slice(this.prefix.length));
    return new Map(ours.map((label) => [label, this.get(label)]).filter(([, entry]) => entry));
  }

  get(label) {
    return attempt(() => JSON.parse(localStorage.getItem(this.prefix + label)));
  }

  set(label, entry) {
    attempt(() => localStorage.setItem(this.prefix + label, JSON.stringify(entry)));
  }

  /** Only if it holds this text: another tab may have put its own there since. */
  drop(label, text) {
    if (this.get(label)?.text === text) attempt(() => localStorage.removeItem(this.prefix + label));
  }
}

// A browser may have its storage turned off, or full.
function attempt(action) {
  try {
    return action();
  } catch {
    return null;
  }
}
