/** One table of all that can be clicked: who has which skill, what a shift needs, and who offers it. */
import type { Answer } from "../rota.js";
import { ShiftCell, SkillCell } from "./cells.js";
import type { Planner } from "./planner.js";
import { DAYS, SHIFTS, shiftName, SKILLS, STAFF, timeOf, TIMES } from "./ward.js";

type Props = Readonly<{
  planner: Planner;
  /** The shifts of the open page. */
  listed: ReadonlySet<number>;
  pointed: Answer | undefined;
  onMove(start: number): void;
}>;

export function Week({ planner, listed, pointed, onMove }: Props) {
  return (
    <section className="card week">
      <div className="scroller">
        <table>
          <colgroup span={1 + SKILLS.length} />
          {DAYS.map((day, at) => (
            <colgroup key={day} className="day">
              {TIMES.map((time, nth) => (
                <col key={time} className={listed.has(at * TIMES.length + nth) ? "listed" : ""} />
              ))}
            </colgroup>
          ))}
          <thead>
            <tr>
              <Heading />
              {DAYS.map((day) => (
                <th key={day} scope="colgroup" colSpan={TIMES.length}>
                  {day}
                </th>
              ))}
            </tr>
            <tr className="times">
              <Heading />
              {SHIFTS.map((shift) => (
                <th key={shift} scope="col">
                  {timeOf(shift)}
                </th>
              ))}
            </tr>
            <Counts planner={planner} onMove={onMove} />
          </thead>
          <tbody>
            {SKILLS.map((skill) => (
              <tr key={skill}>
                <Heading
                  text={`Needs ${skill.toLowerCase()}`}
                  note={skill === SKILLS.at(-1) ? "Skills" : ""}
                />
                {SHIFTS.map((shift) => (
                  <SkillCell
                    key={shift}
                    skill={skill}
                    label={`${shiftName(shift)} needs ${skill}`}
                    isOn={planner.has("Needs", [shift, skill])}
                    onClick={() => planner.toggle("Needs", [shift, skill])}
                  />
                ))}
              </tr>
            ))}
          </tbody>
          {Object.entries(STAFF).map(([role, people]) => (
            <tbody key={role}>
              {people.map((person) => (
                <Person key={person} planner={planner} person={person} pointed={pointed} />
              ))}
            </tbody>
          ))}
        </table>
      </div>
      <ul className="legend">
        <li>
          <i className="shift offered" /> offered
        </li>
        <li>
          <i className="shift away" /> not offered
        </li>
        <li>
          <i className="shift booked" /> booked
        </li>
        <li>
          <i className="shift resting" /> resting
        </li>
        {SKILLS.map((skill) => (
          <li key={skill}>
            <i className="skill on" data-skill={skill}>
              {skill[0]}
            </i>{" "}
            {skill.toLowerCase()}
          </li>
        ))}
      </ul>
    </section>
  );
}

/** The start of a row that is about no person. */
function Heading({ text, note }: Readonly<{ text?: string; note?: string }>) {
  return (
    <>
      {text ? <th scope="row">{text}</th> : <td />}
      <td className="note" colSpan={SKILLS.length}>
        {note}
      </td>
    </>
  );
}

function Counts({ planner, onMove }: Pick<Props, "planner" | "onMove">) {
  const { teams } = planner;
  const counts = SHIFTS.map((shift) => Number(teams.given(shift).count()));
  const most = Math.max(1, ...counts);
  return (
    <tr className="counts">
      <Heading text="Teams" />
      {counts.map((count, shift) => {
        const isBooked = planner.teamOf(shift).length > 0;
        return (
          <td key={shift}>
            <button
              className={isBooked ? "done" : count === 0 ? "stuck" : ""}
              aria-label={`${shiftName(shift)}: ${isBooked ? "booked" : `${count} teams`}`}
              disabled={count === 0}
              onClick={() => onMove(Number(teams.rank(...teams.given(shift).at(0)!)))}
            >
              <i style={{ height: (26 * count) / most }} />
              {isBooked ? "✓" : count}
            </button>
          </td>
        );
      })}
    </tr>
  );
}

function Person({
  planner,
  person,
  pointed,
}: Pick<Props, "planner" | "pointed"> & { person: string }) {
  const isPointed = pointed?.includes(person) ?? false;
  return (
    <tr className={isPointed ? "person pointed" : "person"}>
      <th scope="row">{person}</th>
      {SKILLS.map((skill) => (
        <SkillCell
          key={skill}
          skill={skill}
          label={`${person} has ${skill}`}
          isOn={planner.has("Has", [person, skill])}
          onClick={() => planner.toggle("Has", [person, skill])}
        />
      ))}
      {SHIFTS.map((shift) => (
        <ShiftCell
          key={shift}
          planner={planner}
          person={person}
          shift={shift}
          isPointed={isPointed && pointed?.[0] === shift}
        />
      ))}
    </tr>
  );
}
