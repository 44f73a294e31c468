/** A generated ward. The seed is fixed, so each visit starts from the same week. */

export const DAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];
export const TIMES = ["early", "late", "night"];
export const SKILLS = ["Airway", "Cardiac", "Dialysis", "Triage"];

/** Shifts are numbered in the order of time. */
export const SHIFTS = Array.from({ length: DAYS.length * TIMES.length }, (_, shift) => shift);

export const timeOf = (shift: number): string => TIMES[shift % TIMES.length]!;

export const shiftName = (shift: number): string =>
  `${DAYS[Math.floor(shift / TIMES.length)]} ${timeOf(shift)}`;

/** Two digits, so that the order of the names is that of their numbers. */
const numbered = (role: string, size: number): string[] =>
  Array.from({ length: size }, (_, at) => `${role} ${String(at + 1).padStart(2, "0")}`);

export const STAFF = {
  Doctor: numbered("Doctor", 9),
  Nurse: numbered("Nurse", 12),
  Assistant: numbered("Assistant", 9),
};

export const PEOPLE = Object.values(STAFF).flat();

/** The rows that a click can change. */
export type Rows = {
  Has: [person: string, skill: string];
  Needs: [shift: number, skill: string];
  Offers: [person: string, shift: number];
  Works: [person: string, shift: number];
};

export type Tables = { [Name in keyof Rows]: Rows[Name][] };

export const FIXED = {
  ...STAFF,
  Adjoins: SHIFTS.slice(1).flatMap((shift): [number, number][] => [
    [shift - 1, shift],
    [shift, shift - 1],
  ]),
};

export function firstWeek(): Tables {
  let state = 7;
  const random = (): number => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
  const some = <A, B>(share: number, left: A[], right: B[]): [A, B][] =>
    left.flatMap((a) => right.filter(() => random() < share).map((b): [A, B] => [a, b]));
  return {
    Offers: some(0.76, PEOPLE, SHIFTS),
    Has: some(0.4, PEOPLE, SKILLS),
    Needs: some(0.35, SHIFTS, SKILLS),
    Works: [],
  };
}
