/** Those who are told of each change. One may throw, subscribe, or change the data again. */
export class Listeners {
  /** The same function may subscribe twice, so each has an entry of its own. */
  private readonly entries = new Set<Readonly<{ listener: () => void }>>();
  /** Changes that not all have been told of. */
  private untold = 0;

  add(listener: () => void): () => void {
    if (typeof listener !== "function") throw new TypeError("A listener must be a function");
    const entry = { listener };
    this.entries.add(entry);
    return () => void this.entries.delete(entry);
  }

  /** A change that a listener makes is told after the present one. Errors wait until all is told. */
  tell(): void {
    if (this.entries.size === 0 || ++this.untold > 1) return;
    const errors: unknown[] = [];
    for (; this.untold > 0; this.untold--) {
      for (const entry of [...this.entries]) {
        try {
          if (this.entries.has(entry)) entry.listener.call(undefined);
        } catch (error) {
          errors.push(error);
        }
      }
    }
    if (errors.length > 1)
      throw new AggregateError(errors, "The data changed, and listeners threw");
    if (errors.length === 1) throw errors[0];
  }
}
