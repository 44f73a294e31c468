/** Loads what the data flags name, for every command that takes data. */
import type { Options, Schema, Value } from "../../../runtime/index.js";
import { schemaOf, type Query } from "../../facade.js";
import { loadRelations, toDatabase, type DomainFile } from "../load/database.js";
import type { LoadOptions, ReadOptions, Source } from "../load/options.js";
import type { Loaded } from "../load/reconcile.js";
import { isEncoding } from "../load/text.js";
import { decode } from "../load/values/column.js";
import { toReadOptions, type DataFlags } from "./data-flags.js";
import { UsageError } from "./failures.js";
import type { Io } from "./io.js";
import type { StatusLine } from "./status-line.js";
import { sourceAt } from "./query-file.js";

/** `db` and `options` are the arguments of a module's `prepare` and `count`. */
export type Data = Readonly<{
  db: object;
  schema: Schema;
  options: Options;
  relations: readonly Loaded[];
  domains: readonly Loaded[];
}>;

/** Call before reading anything, since standard input can be read only once. */
export function checkDataFlags(queryPath: string, flags: DataFlags): void {
  const files = [...(flags.rel ?? []), ...(flags.domain ?? []).map(splitDomain)];
  const paths = [queryPath, flags.data, ...files.map(({ value }) => value)];
  if (paths.filter((path) => path === "-").length > 1) {
    throw new UsageError("standard input (-) can be used only once");
  }
  for (const { encoding } of [flags, ...(flags.for ?? []).map((own) => own.flags)]) {
    if (encoding !== undefined && !isEncoding(encoding)) {
      throw new UsageError(`${encoding} is not a known encoding`);
    }
  }
}

export async function loadData(
  query: Query,
  flags: DataFlags,
  io: Io,
  status: StatusLine,
): Promise<Data> {
  const schema = schemaOf(query);
  const own = relationOptions(query, flags, io);
  const unplaced = query.relations.map(({ name }) => name).filter((name) => !own.get(name)?.file);
  if (flags.data === undefined && unplaced.length > 0) {
    const help = `pass --data PATH or --rel ${unplaced[0]}=FILE`;
    throw new UsageError(`no data was given for ${unplaced.join(", ")}; ${help}`);
  }
  const options: LoadOptions = {
    ...toReadOptions(flags),
    onWarning: (message) => status.say(`warning: ${message}`),
    onProgress: ({ file, rows }) => status.show(`${grouped(rows)} rows of ${file}`),
  };
  const path = flags.data === undefined ? undefined : sourceAt(flags.data, io);
  const { relations, domains } = await loadRelations(
    schema,
    path,
    { ...options, relations: Object.fromEntries(own) },
    domainFiles(query, flags, io),
  );
  const extras = (sort: string): Value[] =>
    domains.flatMap(({ target, columns }) =>
      target.name === sort ? Array.from(decode(columns[0]!) as ArrayLike<Value>) : [],
    );
  return {
    schema,
    relations,
    domains,
    db: toDatabase(relations),
    options: {
      domain: Object.fromEntries(domains.map(({ target }) => [target.name, extras(target.name)])),
      epsilon: flags.epsilon,
      maxEntries: flags.maxEntries,
      onProgress: ({ stage, entries }) => status.show(`${grouped(entries)} entries; ${stage}`),
    },
  };
}

/** As `toLocaleString`, whose first call takes as long as a small query. */
const grouped = (count: number): string => String(count).replace(/\B(?=(?:\d{3})+$)/g, ",");

type OwnOptions = ReadOptions & Readonly<{ file?: Source }>;

function relationOptions(query: Query, flags: DataFlags, io: Io): Map<string, OwnOptions> {
  const names = query.relations.map(({ name }) => name);
  const own = new Map<string, OwnOptions>();
  const add = (flag: string, name: string, options: OwnOptions): void => {
    if (!names.includes(name)) throw unknownName(flag, "relation", name, names);
    own.set(name, { ...own.get(name), ...options });
  };
  for (const { name, value } of flags.rel ?? []) {
    if (own.has(name)) throw new UsageError(`--rel gives ${name} twice`);
    add("--rel", name, { file: sourceAt(value, io) });
  }
  for (const { name, flags: each } of flags.for ?? []) add("--for", name, toReadOptions(each));
  return own;
}

function splitDomain(text: string): Readonly<{ name: string | undefined; value: string }> {
  const [, name, value = text] = /^([\p{L}\p{M}\p{N}_']+)=(.+)$/su.exec(text) ?? [];
  return { name, value };
}

function domainFiles({ sorts }: Query, flags: DataFlags, io: Io): DomainFile[] {
  const names = sorts.map(({ name }) => name);
  return (flags.domain ?? []).map(splitDomain).map(({ name, value }) => {
    const sort = name ?? (names.length === 1 ? names[0]! : "Element");
    if (!names.includes(sort)) throw unknownName("--domain", "sort", sort, names);
    return { sort, file: sourceAt(value, io) };
  });
}

function unknownName(
  flag: string,
  noun: string,
  name: string,
  known: readonly string[],
): UsageError {
  return new UsageError(
    `${flag}: the query has no ${noun} ${name}; it has ${known.join(", ") || "none"}`,
  );
}
