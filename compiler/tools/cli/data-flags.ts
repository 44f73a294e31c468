/** The flags that name data and say how to read it, for every command that takes data. */
import { Command, CommanderError, InvalidArgumentError, Option } from "commander";
import { formats, type Format, type ReadOptions } from "../load/options.js";
import {
  assignment,
  each,
  fraction,
  shellWords,
  wholeNumber,
  type Assignment,
} from "./flag-values.js";

type ReadFlags = Omit<ReadOptions, "format" | "nulls"> &
  Readonly<{ inputFormat?: Format; null?: readonly string[] }>;

export type DataFlags = ReadFlags &
  Readonly<{
    data?: string;
    rel?: readonly Assignment[];
    domain?: readonly string[];
    for?: readonly Readonly<{ name: string; flags: ReadFlags }>[];
    maxEntries?: number;
    epsilon?: number;
  }>;

export function addDataFlags(command: Command): Command {
  addSourceFlags(command)
    .optionsGroup("Data:")
    .option("--domain <[sort=]file>", "more elements, one on each row", each(String))
    .option("--epsilon <e>", "the tries' trade of space for time, in (0, 1]", fraction);
  return addMaxEntries(command);
}

export function addMaxEntries(command: Command): Command {
  return command.option(
    "--max-entries <n>",
    "the most entries that derived tables may have",
    wholeNumber,
  );
}

/** Those that say where the relations are, and how to read them. */
export function addSourceFlags(command: Command): Command {
  command
    .optionsGroup("Data:")
    .option(
      "-d, --data <path>",
      "a folder with a file for each relation, or a JSON, SQLite or .fodb file",
    )
    .option("-r, --rel <name=file>", "one relation's file; - is standard input", each(assignment))
    .optionsGroup("Reading files (each overrides a guess):");
  return addReadFlags(command).option(
    "--for <name=flags>",
    "flags of this group for one relation alone",
    each(relationFlags),
  );
}

function addReadFlags(command: Command): Command {
  return (
    command
      .option("--header", "the first row names the columns")
      .option("--no-header", "the first row is data")
      .option("--table <name>", "the relation's table, JSON key or file in the data")
      .option(
        "--columns <a,b.c>",
        "the columns to use: names, nested keys or positions",
        columnList,
      )
      .option("--separator <text>", "a character, or tab, space or none", separator)
      .option("--skip-lines <n>", "ignore the first n lines", wholeNumber)
      .option("--skip-incomplete", "drop rows that lack a cell that is not optional")
      .option("--null <text>", "treat this text as an empty cell", each(String))
      .addOption(new Option("--decimal <mark>", "the decimal mark").choices(["point", "comma"]))
      .addOption(
        new Option("--date-order <order>", "how to read 03/04/2026").choices(["dmy", "mdy"]),
      )
      // Each `--no-` flag has its opposite, which `--for` may need, and so has no default.
      .addOption(new Option("--comments").hideHelp())
      .option("--no-comments", "lines that start with # or % are data")
      .addOption(new Option("--quotes").hideHelp())
      .option("--no-quotes", '" is an ordinary character')
      .option("--encoding <name>", "such as utf-8, windows-1250 or shift_jis")
      .addOption(new Option("--input-format <format>", "the files' format").choices(formats))
  );
}

export function toReadOptions(flags: ReadFlags): ReadOptions {
  const { table, dateOrder, header, columns, separator, skipLines, skipIncomplete } = flags;
  const { decimal, comments, quotes, encoding, inputFormat: format, null: nulls } = flags;
  const options: ReadOptions = {
    ...{ table, dateOrder, header, columns, separator, skipLines, skipIncomplete },
    ...{ decimal, comments, quotes, encoding, format, nulls },
  };
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
}

function relationFlags(text: string): Readonly<{ name: string; flags: ReadFlags }> {
  const { name, value } = assignment(text);
  const parser = addReadFlags(new Command().helpOption(false).exitOverride());
  try {
    parser.configureOutput({ writeErr: () => {} }).parse(shellWords(value), { from: "user" });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    throw new InvalidArgumentError(error.message.replace(/^error: /, ""));
  }
  return { name, flags: parser.opts() };
}

/** Quotes keep a comma in a name, and make `"2024"` a name and not a position. */
function columnList(text: string): (string | number)[] {
  const cells = [...`${text},`.matchAll(/\s*(?:"((?:[^"]|"")*)"\s*|([^,]*)),/gy)];
  return cells.map(([, quoted, bare = ""]) => {
    const name = quoted?.replaceAll('""', '"') ?? bare.trim();
    if (name === "") throw new InvalidArgumentError("Expected names or positions, such as 2,1.");
    return quoted === undefined && /^\d+$/.test(name) ? Number(name) : name;
  });
}

const separatorNames = new Map([
  ["tab", "\t"],
  ["\\t", "\t"],
  ["space", " "],
  ["comma", ","],
  ["semicolon", ";"],
  ["pipe", "|"],
  ["none", ""],
]);

function separator(text: string): string {
  const named = separatorNames.get(text);
  if (named !== undefined) return named;
  if (/^[^"\r\n\p{L}\p{N}]+$/u.test(text)) return text;
  throw new InvalidArgumentError("Expected punctuation, or tab, space or none.");
}
