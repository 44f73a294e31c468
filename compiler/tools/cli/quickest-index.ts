/** Chooses between the stored plan and the lazy one, for a run that reads only some of the answers. */
import { LimitError, type Options } from "../../../runtime/index.js";
import { lazyVariant, type Analysis } from "../../facade.js";
import { evaluate, type QueryModule } from "../evaluate.js";
import type { RunFlags } from "./run-command.js";

type Index = ReturnType<QueryModule["prepare"]>;

/** Tables are cheap while they have at most this many entries for each row of the data. */
const CHEAP_PER_ROW = 4;

const ALWAYS_CHEAP = 100_000;

/** Either index has the same answers at the same positions. */
export async function quickestIndex(
  analysis: Analysis,
  scriptOf: (analysis: Analysis) => Promise<string>,
  db: object,
  options: Options,
  { test, given, limit, offset, shard, sample }: RunFlags,
): Promise<Index> {
  const moduleOf = async (chosen: Analysis): Promise<QueryModule> =>
    evaluate(await scriptOf(chosen));
  const isPage = limit !== undefined && sample === undefined;
  const isPartial = test !== undefined || given !== undefined || isPage;
  const lazy = isPartial && lazyVariant(analysis, test === undefined ? "list" : "test");
  if (!lazy) return (await moduleOf(analysis)).prepare(db, options);

  if (test === undefined && given === undefined) {
    // Lazy loops may meet many dead ends before a page is full, so cheap tables are the safer way.
    const stored = await moduleOf(analysis);
    const rows = [...analysis.plan.statistics.values()].reduce((sum, each) => sum + each.rows, 0);
    const maxEntries = Math.min(
      options.maxEntries ?? Infinity,
      ALWAYS_CHEAP + CHEAP_PER_ROW * rows,
    );
    try {
      const index = stored.prepare(db, { ...options, maxEntries });
      // Positions build more tables, which that cap is not meant for.
      return offset || shard ? stored.prepare(db, options) : index;
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
    }
  }
  return (await moduleOf(lazy)).prepare(db, options);
}
