/** The only ways in which the user's text reaches the module: as a literal, a key or a comment. */

/** The room for a comment's text on one line. */
const WIDTH = 94;

/** Characters that end a line, hide, or reorder the text around them. */
const INVISIBLE = /[\p{Cc}\p{Cs}\u2028\u2029\u202a-\u202e\u2066-\u2069\ufeff]/gu;

/** A space where a line may break: not in a list of arguments, nor in the head of a quantifier. */
const BREAK = /(?<!exists|forall|\w:) (?![^ ()]*(?:, [^ ()]+)*\))/;

const escapeInvisible = (text: string): string =>
  text.replace(INVISIBLE, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);

export function literal(value: string | number | bigint): string {
  if (typeof value === "string") return escapeInvisible(JSON.stringify(value));
  return typeof value === "bigint" ? `${value}n` : String(value);
}

/** A key in a type. */
export const typeKey = (name: string): string =>
  /^[A-Za-z_]\w*$/.test(name) ? name : literal(name);

/** A key in an object literal, where a plain `__proto__` would set the prototype. */
export const objectKey = (name: string): string =>
  name === "__proto__" ? `[${literal(name)}]` : typeKey(name);

export const list = (items: readonly (string | number)[]): string => `[${items.join(", ")}]`;

/** Plain data: objects and arrays of values, truth values and `undefined`. */
export function dataLiteral(data: unknown): string {
  if (typeof data === "string" || typeof data === "bigint") return literal(data);
  if (Array.isArray(data)) return list(data.map(dataLiteral));
  if (typeof data !== "object" || data === null) return String(data);
  const members = Object.entries(data).map(
    ([name, value]) => `${objectKey(name)}: ${dataLiteral(value)}`,
  );
  return `{ ${members.join(", ")} }`;
}

export const shorten = (text: string, most = 600): string =>
  text.length <= most ? text : `${[...text].slice(0, most).join("")}...`;

/** Comment lines. The first starts with `indent`; those that go on start with `hanging`. */
export function wrap(text: string, indent = "", hanging = indent, width = WIDTH): string[] {
  const lines: string[] = [];
  for (const word of escapeInvisible(text).replaceAll("*/", "*\\/").split(BREAK)) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + 1 + word.length <= width)
      lines[lines.length - 1] += ` ${word}`;
    // A comment line that starts with `@` can be a directive to the type checker.
    else lines.push((last === undefined ? indent : hanging) + word.replace(/^@ts-/, "\\@ts-"));
  }
  return lines;
}

/** The text of a doc comment. */
export const doc = (...paragraphs: string[]): string[] => {
  const lines = paragraphs.flatMap((paragraph) => wrap(paragraph, "", "", WIDTH - 1));
  return [lines.join("\n")];
};

export const comment = (text: string): string[] =>
  wrap(text, "", "", WIDTH - 8).map((line) => `// ${line}`);

/** A doc comment inside a function. */
export function docLines(...paragraphs: string[]): string[] {
  const lines = paragraphs.flatMap((paragraph) => wrap(paragraph, "", "", WIDTH - 4));
  return lines.length === 1
    ? [`/** ${lines[0]} */`]
    : ["/**", ...lines.map((line) => ` * ${line}`), " */"];
}

export const heading = (title: string): string =>
  `\n// ${`---- ${title} `.padEnd(WIDTH + 3, "-")}\n\n`;
