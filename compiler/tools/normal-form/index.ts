/** The textbook Gaifman normal form of a query. docs/gaifman-normal-form.md has the construction. */
import {
  checkSource,
  CompileError,
  limits,
  normalFormTooLarge,
  orderNotLocal,
  printFormula,
  type Diagnostic,
  type Imports,
  type Query,
} from "../../facade.js";
import { fold } from "../../decompose/index.js";
import { Builder } from "./builder.js";
import { NotLocal, TooLarge } from "./effort.js";
import { Localizer } from "./localize.js";
import { write } from "./write.js";

/** The front end's limits, by the code of the error that each gives. */
const EXCESSES: Readonly<Record<string, string>> = {
  "source-too-large": `is larger than ${limits.sourceBytes} bytes`,
  "too-deep": `nests more than ${limits.depth} levels deep`,
  "too-many-atoms": `has more than ${limits.atoms} atoms`,
  "too-wide": `needs a def with more than ${limits.arity} parameters`,
};

/**
 * A `.fo` file in Gaifman normal form, with the same head, order, domain and answers as the source.
 * @throws CompileError for a faulty source, an order comparison that is not local, or a normal
 * form that is too large.
 */
export function gaifmanNormalForm(source: string, fileName?: string, imports?: Imports): string {
  const { query } = checkSource(source, fileName, imports);
  try {
    const builder = new Builder(query);
    const { algebra } = builder;
    const head = query.head.map(({ name, sort }) => algebra.relations.variable(name, sort));
    const folded = fold(algebra, query, head);
    const normal = new Localizer(builder, query).localize(folded);
    return withinLimits(write(builder, query, head, normal));
  } catch (error) {
    if (!(error instanceof TooLarge || error instanceof NotLocal)) throw error;
    throw new CompileError([diagnose(error, query)], source, fileName, imports?.imports);
  }
}

function withinLimits(text: string): string {
  try {
    checkSource(text);
    return text;
  } catch (error) {
    const excess = error instanceof CompileError && EXCESSES[error.diagnostics[0]!.code];
    throw excess ? new TooLarge(excess) : error;
  }
}

function diagnose(error: TooLarge | NotLocal, query: Query): Diagnostic {
  const origin = error.origin ?? query.body;
  return error instanceof TooLarge
    ? normalFormTooLarge(origin.span, error.message)
    : orderNotLocal({ text: printFormula(origin), span: origin.span });
}
