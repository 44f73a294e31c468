/** The rota's data, and the live index of the teams that it still allows. */
import { prepare, type Answer, type Index } from "../rota.js";
import { FIXED, PEOPLE, type Rows, type Tables } from "./ward.js";

/** What the last click did. `milliseconds` covers the update and a fresh count. */
export type Change = Readonly<{ call: string; difference: bigint; milliseconds: number }>;

const keyOf = (relation: string, row: readonly unknown[]): string =>
  JSON.stringify([relation, ...row]);

export class Planner {
  readonly teams: Index;
  last: Change | undefined;
  /** An index answers only its query, so the rows to draw are kept beside it. */
  private readonly rows = new Set<string>();

  constructor(tables: Tables) {
    this.teams = prepare({ ...FIXED, ...tables });
    for (const [relation, rows] of Object.entries(tables))
      for (const row of rows) this.rows.add(keyOf(relation, row));
  }

  has<Name extends keyof Rows>(relation: Name, row: Rows[Name]): boolean {
    return this.rows.has(keyOf(relation, row));
  }

  teamOf(shift: number): string[] {
    return PEOPLE.filter((person) => this.has("Works", [person, shift]));
  }

  toggle(relation: keyof Rows, row: Rows[typeof relation]): void {
    const verb = this.has(relation, row) ? "delete" : "insert";
    const cells = row.map((cell) => JSON.stringify(cell)).join(", ");
    this.record(`${verb}("${relation}", [${cells}])`, () => this.teams[verb](relation, row));
    this.flip(relation, row);
  }

  book([shift, ...people]: Answer): void {
    this.changeTeam("insert", shift, people);
  }

  release(shift: number): void {
    this.changeTeam("delete", shift, this.teamOf(shift));
  }

  /** One update, so that no listener sees a part of a team. */
  private changeTeam(verb: "insert" | "delete", shift: number, people: readonly string[]): void {
    const Works = people.map((person): Rows["Works"] => [person, shift]);
    const call = `update({ ${verb}: { Works: ${Works.length} rows } })`;
    this.record(call, () => this.teams.update({ [verb]: { Works } }));
    for (const row of Works) this.flip("Works", row);
  }

  private flip(relation: keyof Rows, row: readonly unknown[]): void {
    const key = keyOf(relation, row);
    if (!this.rows.delete(key)) this.rows.add(key);
  }

  /** The index tells React during `update`, but React renders only after the click's handler ends. */
  private record(call: string, update: () => void): void {
    const before = this.teams.count();
    const start = performance.now();
    update();
    const difference = this.teams.count() - before;
    this.last = { call, difference, milliseconds: performance.now() - start };
  }
}
