/**
 * An export's folder. It alone says what is done, so nothing is lost with a worker or with Redis.
 *
 *     part-00001.csv               a shard, which has this name only once it is whole
 *     manifest.json                written last
 *     .fo2ts/plan.json             written first
 *     .fo2ts/part-00001.csv.json   the shard's receipt, written after it
 *     .fo2ts/.fo2ts-….tmp          a draft of any of those
 */
import { mkdir, readdir, readFile, rm, stat } from "node:fs/promises";
import { join } from "node:path";
import { isDraft, placeFile, writing } from "../cli/atomic-file.js";
import { Failure } from "../cli/failures.js";
import type { Written } from "../parallel/lister.js";
import type { Listers } from "../parallel/listers.js";
import { isShardName, nameOf, type ExportPlan, type ShardFile } from "./shards.js";

/** A shard's entry in the manifest. */
export type Receipt = Written &
  Readonly<{ file: string; start: string; end: string; rows: string }>;

const MANIFEST = "manifest.json";

export class ExportFolder {
  readonly path: string;
  /** The folder of the plan, the receipts and the drafts. */
  readonly state: string;
  readonly #plan: ExportPlan;

  constructor(path: string, plan: ExportPlan) {
    this.path = path;
    this.state = join(path, ".fo2ts");
    this.#plan = plan;
  }

  /** Makes the folder this plan's, unless it holds the files of another. */
  async claim(): Promise<void> {
    await writing(this.path, async () => {
      await mkdir(this.state, { recursive: true });
      if ((await readdir(this.state)).includes("plan.json")) return;
      const clash = (await readdir(this.path)).find(
        (name) => name === MANIFEST || isShardName(name),
      );
      if (clash) throw new Failure(`${this.path} already has a ${clash}; choose another folder`);
      await this.#place(join(this.state, "plan.json"), this.#plan);
    });
    await this.checkClaim();
  }

  async checkClaim(): Promise<void> {
    const found = await readJson<Record<string, unknown>>(join(this.state, "plan.json"));
    if (!found) throw new Failure(`${this.path} is not the folder of an export`);
    const [key] = Object.entries(this.#plan).find(([key, value]) => found[key] !== value) ?? [];
    if (key === undefined) return;
    const difference = key === "module" ? "query" : key;
    throw new Failure(
      `${this.path} holds an export that differs in its ${difference}; remove it, or choose another folder`,
    );
  }

  /** Undefined unless the shard is there, at the size that was written. */
  async receiptOf(shard: ShardFile): Promise<Receipt | undefined> {
    const file = nameOf(shard, this.#plan);
    const receipt = await readJson<Receipt>(join(this.state, `${file}.json`));
    const found = await stat(join(this.path, file)).catch(() => undefined);
    return found && found.size === receipt?.bytes ? receipt : undefined;
  }

  /** The receipts of those of the shards that are done. One listing spares a look for each. */
  async *receiptsAmong(shards: Iterable<ShardFile>): AsyncGenerator<[ShardFile, Receipt]> {
    const names = new Set(await writing(this.path, () => readdir(this.state)));
    for (const shard of shards) {
      const receipt =
        names.has(`${nameOf(shard, this.#plan)}.json`) && (await this.receiptOf(shard));
      if (receipt) yield [shard, receipt];
    }
  }

  /** The unit of work. To repeat it, even at the same time, is harmless. */
  async write(shard: ShardFile, listers: Listers): Promise<Receipt> {
    const file = nameOf(shard, this.#plan);
    const [start, end] = [BigInt(shard.start), BigInt(shard.end)];
    const path = join(this.path, file);
    const written = await listers.run("write", { start, end, path, drafts: this.state });
    const receipt = {
      file,
      start: shard.start,
      end: shard.end,
      rows: String(end - start),
      ...written,
    };
    await this.#place(join(this.state, `${file}.json`), receipt);
    return receipt;
  }

  writeManifest(query: object, shards: readonly Receipt[]): Promise<void> {
    return this.#place(join(this.path, MANIFEST), { ...query, ...this.#plan, shards });
  }

  /** A manifest says that all shards are there. */
  removeManifest(): Promise<void> {
    return writing(this.path, () => rm(join(this.path, MANIFEST), { force: true }));
  }

  /** Call only when no writer's work is still needed. */
  removeDrafts(): Promise<void> {
    return writing(this.path, async () => {
      const drafts = (await readdir(this.state)).filter(isDraft);
      for (const name of drafts) await rm(join(this.state, name), { force: true });
    });
  }

  #place(path: string, json: object): Promise<void> {
    return placeFile(path, `${JSON.stringify(json, undefined, 2)}\n`, this.state);
  }
}

/** Undefined for a file that is missing or is not JSON. */
async function readJson<T>(path: string): Promise<T | undefined> {
  try {
    return JSON.parse(await readFile(path, "utf8")) as T;
  } catch {
    return undefined;
  }
}
