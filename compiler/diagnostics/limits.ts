/** Past these a source gets a diagnostic. They keep every recursive pass well inside the stack. */
export const limits = {
  /** UTF-8 bytes in a file. */
  sourceBytes: 1 << 20,
  /** Files imported, directly or not. */
  imports: 500,
  /** Levels of nesting, with defs expanded. */
  depth: 200,
  /** Variables in a head, parameters of a def, columns of a relation. */
  arity: 32,
  /** Atoms in the file, with defs expanded. */
  atoms: 10_000,
  /** Errors reported in one run. */
  errors: 50,
} as const;
