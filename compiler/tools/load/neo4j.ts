/** The headers of Neo4j's import files, whose cells are `name:type`, as in `personId:ID(Person)`. */

type Names = readonly (string | null)[];

const typed =
  /^([^:]*):(START_ID|END_ID|ID|LABEL|TYPE|IGNORE|int|long|float|double|boolean|byte|short|char|string|point|date|localtime|time|localdatetime|datetime|duration)(?:\[\])?(?:\([^)]*\))?(?:\{.*\})?$/i;

/** The name alone. A cell that has none goes by its type, as `:START_ID` does. */
export function withoutType(cell: string): string {
  const [, name, type] = typed.exec(cell) ?? [];
  return name || type || cell;
}

/** The positions of a relationship's start and end, or of a node's id; otherwise none. */
export function idColumns(header: Names): number[] {
  const types = header.map((cell) => typed.exec(cell ?? "")?.[2]);
  const ends = ["START_ID", "END_ID"].map((type) => types.indexOf(type));
  return ends.includes(-1) ? [types.indexOf("ID")].filter((at) => at >= 0) : ends;
}

export function isNeo4jHeader(cells: Names): boolean {
  return idColumns(cells).length > 0;
}
