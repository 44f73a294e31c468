/** `run --jobs`. */
import { Dataset } from "../../../runtime/index.js";
import { listInOrder } from "../parallel/in-order.js";
import type { Recipe } from "../parallel/lister.js";
import { selectRange } from "./answers.js";
import type { Chunks } from "./atomic-file.js";
import type { Data } from "./data.js";
import { lineFormat } from "./formats.js";
import { withHeader } from "./output.js";
import type { RunFlags } from "./run-command.js";

type Listing = Pick<Recipe, "given" | "style"> &
  Readonly<{ variables: readonly string[]; compile: () => Promise<string> }>;

export function threadedAnswers(listing: Listing, data: Data, flags: RunFlags): Chunks {
  const { variables, given, style, compile } = listing;
  const { domain, epsilon, maxEntries } = data.options;
  const bytes = data.saved?.bytes ?? shareableBytes(data);
  const recipe = { given, style, bytes, options: { domain, epsilon, maxEntries } };
  const lines = listInOrder(recipe, compile, flags.jobs ?? 1, (count) => selectRange(count, flags));
  return withHeader(lineFormat(style, variables).header, lines);
}

/** The `domain` option goes in as constants. Each value then has the id that one thread gives it. */
function shareableBytes({ db, schema, options }: Data): Uint8Array {
  const domain = { sorts: schema.sorts, relations: {}, constants: options.domain };
  const bytes = Dataset.from(db, [schema, domain]).toBytes();
  const shared = new Uint8Array(new SharedArrayBuffer(bytes.length));
  shared.set(bytes);
  return shared;
}
