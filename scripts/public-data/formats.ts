/** The test files of Apache Parquet and Apache Arrow, and the Chinook database. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { counting, type Check } from "./check.js";

/** Lists the rows of a file that have all of these columns. */
function listing(
  file: string,
  columns: readonly string[],
  type: string,
): Pick<Check, "query" | "args"> {
  const sort = type ? `sort S: ${type}` : "sort S";
  return {
    query: `${sort}\nrelation R(${columns.map((name) => `${name}?: S`)})\nR(${columns})`,
    args: ["--rel", `R=${file}`, "--raw"],
  };
}

const allTypes =
  "id,bool_col,tinyint_col,bigint_col,float_col,double_col,date_string_col,string_col,timestamp_col";

/** The start of the SHA-256 of the distinct rows, sorted, as DuckDB 1.5 reads them. */
const parquetDigests = [
  ["alltypes_dictionary", allTypes, "a8df18f0beed"],
  ["alltypes_plain.snappy", allTypes, "6979fdf1fc01"],
  ["alltypes_tiny_pages", allTypes, "db279c64f469"],
  ["concatenated_gzip_members", "long_col", "59842c279a75"],
  ["datapage_v2.snappy", "a,b,c,d", "d0fc50cb0578"],
  ["delta_length_byte_array", "FRUIT", "380f5cf02c02"],
  ["int32_with_null_pages", "int32_field", "0cd6f58b4343"],
] as const;

export function parquetChecks(folder: string): Check[] {
  const published = readFileSync(join(folder, "delta_binary_packed_expect.csv"), "utf8");
  const rows = published
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(","));
  return [
    ...parquetDigests.map(([name, columns, digest]) => ({
      name: `Parquet, ${name}`,
      ...listing(join(folder, `${name}.parquet`), columns.split(","), ""),
      expected: { digest },
    })),
    // The file is wider than a relation may be.
    ...[0, 22, 44].map((first) => {
      const part = rows.map((cells) => cells.slice(first, first + 22));
      return {
        name: `Parquet, delta_binary_packed from ${first}`,
        ...listing(join(folder, "delta_binary_packed.parquet"), part[0]!, "bigint"),
        expected: [...new Set(part.map((cells) => `${cells}\n`))].join(""),
      };
    }),
  ];
}

type ArrowType = Readonly<{ name: string; unit?: string }>;
type ArrowColumn = Readonly<{ VALIDITY: number[]; DATA: (string | number | boolean)[] }>;

/** The format of Arrow's integration tests. */
type ArrowJson = Readonly<{
  schema: { fields: { name: string; type: ArrowType; dictionary?: { id: number } }[] };
  batches: { columns: ArrowColumn[] }[];
  dictionaries?: { id: number; data: { columns: ArrowColumn[] } }[];
}>;

const nanoseconds: Record<string, bigint> = {
  DAY: 86_400n * 10n ** 9n,
  SECOND: 10n ** 9n,
  MILLISECOND: 10n ** 6n,
  MICROSECOND: 1000n,
  NANOSECOND: 1n,
};

/** A value as text. A time is cut to the millisecond, as is the output that it is compared with. */
function textOf(value: string | number | boolean, { name, unit }: ArrowType): string {
  if (unit === undefined) return String(value);
  const time = BigInt(value) * nanoseconds[unit]!;
  const iso = new Date(Number(time / 10n ** 6n) - Number(time % 10n ** 6n < 0n)).toISOString();
  return name === "date" ? iso.slice(0, 10) : iso;
}

/** For each file, one run that lists every column as a relation of its own. */
export function arrowChecks(folder: string): Check[] {
  return readdirSync(folder)
    .filter((file) => file.endsWith(".arrow_file"))
    .map((file) => {
      const zipped = readFileSync(join(folder, file.replace(".arrow_file", ".json.gz")));
      const { schema, batches, dictionaries } = JSON.parse(
        gunzipSync(zipped).toString(),
      ) as ArrowJson;
      const cellsOf = ({ VALIDITY, DATA }: ArrowColumn) =>
        DATA.map((value, row) => (VALIDITY[row] ? value : null));
      // A relation has no sort for raw bytes, nor for a time of day.
      const fields = schema.fields.filter(({ type }) => !/binary|^time$/.test(type.name));
      const lines = fields.flatMap((field) => {
        const { name, type, dictionary } = field;
        const entries = dictionaries
          ?.find(({ id }) => id === dictionary?.id)
          ?.data.columns.flatMap(cellsOf);
        return batches
          .flatMap(({ columns }) => cellsOf(columns[schema.fields.indexOf(field)]!))
          .map((cell) => (entries && cell !== null ? entries[Number(cell)]! : cell))
          .flatMap((cell) =>
            cell === null ? [] : `${JSON.stringify({ column: name, value: textOf(cell, type) })}\n`,
          );
      });
      return { file, fields, lines };
    })
    .flatMap(({ file, fields, lines }) =>
      ["string", "timestamp"].flatMap((sort) => {
        const names = fields
          .filter(({ type }) => (type.name === "timestamp") === (sort === "timestamp"))
          .map(({ name }) => name);
        if (names.length === 0) return [];
        const own = lines.filter((line) =>
          names.includes((JSON.parse(line) as { column: string }).column),
        );
        return {
          name: `Arrow, ${file.replace(/^generated_|\..*/g, "")} as ${sort}`,
          query: [
            `sort S: ${sort}`,
            ...names.map((name) => `relation ${name}(${name}?: S)`),
            names.map((name) => `column = "${name}" & ${name}(value)`).join(" | "),
          ].join("\n"),
          args: [
            ...names.flatMap((name) => ["--rel", `${name}=${join(folder, file)}`]),
            "--format",
            "jsonl",
          ],
          expected: [...new Set(own)].join(""),
        };
      }),
    );
}

/** The counts are those of the sqlite3 command. */
export function chinookChecks(folder: string): Check[] {
  const data = ["--data", join(folder, "Chinook_Sqlite.sqlite")];
  const staff =
    "sort Day: date relation Employee(EmployeeId, ReportsTo?) relation Hired(EmployeeId, HireDate: Day)";
  const hired = [...data, "--for", "Hired=--table Employee"];
  return [
    counting(
      "Chinook, no composer",
      "relation Track(TrackId, Composer?) Track(t, null)",
      data,
      977n,
    ),
    counting(
      "Chinook, dear tracks",
      "relation Track(TrackId, UnitPrice) Track(t, p) & p > 1",
      data,
      213n,
    ),
    counting(
      "Chinook, unsold tracks",
      "relation Track(TrackId) relation InvoiceLine(TrackId) Track(t) & !InvoiceLine(t)",
      data,
      1519n,
    ),
    counting(
      "Chinook, early invoices",
      'sort Day: date relation Invoice(InvoiceId, InvoiceDate: Day) Invoice(i, d) & d < "2022-01-01"',
      data,
      83n,
    ),
    counting("Chinook, no manager", `${staff} Employee(e, null)`, hired, 1n),
    counting(
      "Chinook, hired before their manager",
      `${staff} Employee(e, m) & Hired(e, a) & Hired(m, b) & a < b`,
      hired,
      2n,
    ),
  ];
}
