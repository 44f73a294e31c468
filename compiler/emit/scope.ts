/** Every emitted name comes from here. The user's word is kept unless it really clashes. */
import { ts } from "ts-morph";

/** What cannot be bound in a module, and the globals that generated code uses. */
const RESERVED = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval
  export extends false finally for function if implements import in instanceof interface let new null
  package private protected public return static super switch this throw true try typeof undefined
  var void while with yield BigInt Math Number`.split(/\s+/),
);

/** What cannot name a type, and the types that generated code declares or uses. */
const RESERVED_TYPES = new Set(
  `any as asserts bigint boolean infer intrinsic keyof never number object readonly string symbol
  unique unknown Answer Database Index Options Store`.split(/\s+/),
);

/** The nearest identifier: `x'` becomes `xPrime`, and `x₁` becomes `x1`. */
export function identifier(name: string): string {
  const primed = name.replaceAll("'", "Prime");
  const plain = primed.replace(/[^\p{L}\w]/gu, (other) =>
    /\p{Mn}|\p{Mc}/u.test(other) ? other : other.normalize("NFKC"),
  );
  // Unicode grows, and so letters that are newer than some parsers give way too.
  const safe = [...plain].map((letter) => (isIdentifierPart(letter) ? letter : "_")).join("");
  return ts.isIdentifierStart(safe.codePointAt(0)!, ts.ScriptTarget.ES2015) ? safe : `_${safe}`;
}

const isIdentifierPart = (letter: string): boolean =>
  /\p{ID_Continue}/u.test(letter) &&
  ts.isIdentifierPart(letter.codePointAt(0)!, ts.ScriptTarget.ES2015);

export const lowerFirst = (word: string): string =>
  word.replace(/^./u, (first) => first.toLowerCase());

/** The first of `name`, `name2`, `name3` and so on that is free; `class` becomes `class_`. */
export function firstFree(wanted: string, isTaken: (name: string) => boolean): string {
  const plain = identifier(wanted);
  const base = RESERVED.has(plain) ? `${plain}_` : plain;
  let name = base;
  for (let n = 2; isTaken(name); n++) name = `${base}${/\d$/.test(base) ? "_" : ""}${n}`;
  return name;
}

export const isReservedType = (name: string): boolean => RESERVED_TYPES.has(name);

/** The names declared in one block. */
export class Scope {
  private readonly names = new Set<string>();
  /** Those of this block and of all blocks inside it, closed or not. */
  private readonly below = new Set<string>();
  private readonly parent: Scope | undefined;
  /** Words of the user's, which a generated name leaves free for them. */
  private readonly userWords: ReadonlySet<string>;

  constructor(userWords: ReadonlySet<string>, parent?: Scope) {
    this.userWords = userWords;
    this.parent = parent;
  }

  child(): Scope {
    return new Scope(this.userWords, this);
  }

  /** A name of the compiler's own. */
  claim(...wanted: [string, ...string[]]): string {
    const isTaken = (name: string): boolean => this.userWords.has(name) || this.isTaken(name);
    return this.declare(firstFree(wanted.find((name) => !isTaken(name)) ?? wanted[0], isTaken));
  }

  /** The user's name, or else the fallback. */
  claimUser(name: string, fallback = name): string {
    const own = firstFree(name, () => false);
    return this.isTaken(own) ? this.claim(fallback) : this.declare(own);
  }

  private isTaken(name: string): boolean {
    return this.below.has(name) || (this.parent?.isVisible(name) ?? false);
  }

  private isVisible(name: string): boolean {
    return this.names.has(name) || (this.parent?.isVisible(name) ?? false);
  }

  private declare(name: string): string {
    this.names.add(name);
    this.note(name);
    return name;
  }

  private note(name: string): void {
    this.below.add(name);
    this.parent?.note(name);
  }
}
