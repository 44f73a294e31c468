import type { Planner } from "./planner.js";
import { shiftName } from "./ward.js";

type SkillProps = Readonly<{ skill: string; label: string; isOn: boolean; onClick(): void }>;

export function SkillCell({ skill, label, isOn, onClick }: SkillProps) {
  return (
    <td>
      <button
        className={isOn ? "skill on" : "skill"}
        data-skill={skill}
        aria-label={label}
        aria-pressed={isOn}
        title={label}
        onClick={onClick}
      >
        {skill[0]}
      </button>
    </td>
  );
}

type ShiftProps = Readonly<{ planner: Planner; person: string; shift: number; isPointed: boolean }>;

export function ShiftCell({ planner, person, shift, isPointed }: ShiftProps) {
  const works = (when: number): boolean => planner.has("Works", [person, when]);
  if (works(shift)) {
    const label = `Release the team of ${shiftName(shift)}`;
    return (
      <td>
        <button
          className="shift booked"
          aria-label={label}
          title={label}
          onClick={() => planner.release(shift)}
        />
      </td>
    );
  }
  const isOffered = planner.has("Offers", [person, shift]);
  const state = !isOffered ? "away" : works(shift - 1) || works(shift + 1) ? "resting" : "offered";
  const label = `${person} offers ${shiftName(shift)}`;
  return (
    <td>
      <button
        className={`shift ${isPointed ? "pointed" : state}`}
        aria-label={label}
        aria-pressed={isOffered}
        title={label}
        onClick={() => planner.toggle("Offers", [person, shift])}
      />
    </td>
  );
}
