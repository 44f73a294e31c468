import { say, type Io } from "../cli/io.js";
import { plural } from "../load/load-error.js";
import type { Receipt } from "./folder.js";
import type { ShardFile } from "./shards.js";

/** Which shards are done. It says so a line at a time, since a long export often writes to a log. */
export class Progress {
  readonly left: Set<ShardFile>;
  /** In the order of the shards. */
  readonly receipts: Receipt[] = [];
  readonly #total: number;
  readonly #io: Io;

  constructor(shards: readonly ShardFile[], io: Io) {
    this.left = new Set(shards);
    this.#total = shards.length;
    this.#io = io;
  }

  record(shard: ShardFile, receipt: Receipt): void {
    this.left.delete(shard);
    this.receipts[shard.number - 1] = receipt;
  }

  announce(rows: bigint): void {
    const answers = `${rows.toLocaleString("en")} ${rows === 1n ? "answer" : "answers"}`;
    say(this.#io, `${answers} in ${plural(this.#total, "shard")}, ${this.left.size} to write`);
  }

  report(shard: ShardFile, receipt: Receipt): void {
    this.record(shard, receipt);
    say(this.#io, `wrote ${receipt.file} (${this.#total - this.left.size} of ${this.#total})`);
  }
}
