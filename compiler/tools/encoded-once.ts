import { borrow, type Options, type Preencoded, type Schema } from "../../runtime/index.js";

/** A database that one query can measure and then prepare, for any plan. The caller must not change it. */
export function encodedOnce(schema: Schema, db: object, options?: Options): Preencoded {
  const store = borrow(schema, db, options);
  const relations = new Map(
    Object.keys(schema.relations).map((name) => [name, store.relation(name)]),
  );
  return { encodeFor: () => ({ sorts: store.sorts, relations }) };
}
