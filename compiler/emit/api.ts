/** The module's exports: its types, `variables`, `schema`, `prepare` and `count`. */
import { StructureKind, VariableDeclarationKind, type StatementStructures } from "ts-morph";
import { isTimeType } from "../../runtime/dates.js";
import type { Column, InputRelation, Sort } from "../check/query.js";
import { schemaOf } from "../check/schema.js";
import { listerOf, testerOf } from "./listings.js";
import { counterOf, rankerOf } from "./counts.js";
import type { Module } from "./module.js";
import { firstFree } from "./scope.js";
import { dataLiteral, doc, list, literal, typeKey } from "./text.js";

export function emitApi(module: Module): (StatementStructures | string)[] {
  const { query, runtime } = module;
  const alias = (
    name: string,
    type: string,
    docs: string[] = [],
    isExported = true,
  ): StatementStructures => ({
    kind: StructureKind.TypeAlias,
    isExported,
    name,
    type,
    docs,
  });
  return [
    ...query.sorts.map((sort) => alias(module.typeOf(sort), valueType(sort))),
    alias(
      "Answer",
      tupleType(query.head, ({ sort }) => module.typeOf(sort)),
    ),
    alias("Index", `${runtime}.${indexType(module)}`),
    alias("Options", `${runtime}.Options<typeof schema>`),
    alias("Store", `${runtime}.Store<typeof schema>`, [], false),
    query.relations.length === 0
      ? alias("Database", "object")
      : {
          kind: StructureKind.Interface,
          isExported: true,
          name: "Database",
          properties: query.relations.map((relation) => ({
            name: typeKey(relation.name),
            isReadonly: true,
            type: rowsType(module, relation),
          })),
        },
    constant("variables", list(query.head.map(({ name }) => literal(name)))),
    "\n",
    constant("schema", dataLiteral(schemaOf(query))),
    ...entryPoints(module),
  ];
}

const constant = (name: string, value: string): StatementStructures => ({
  kind: StructureKind.VariableStatement,
  declarationKind: VariableDeclarationKind.Const,
  isExported: true,
  declarations: [{ name, initializer: `${value} as const` }],
});

const valueType = ({ type }: Sort): string =>
  type === "element" ? "number | string" : isTimeType(type) ? "string" : type;

/** What a caller may give for a value, or for a cell. */
function inputType(module: Module, { sort, optional }: Column): string {
  const value = isTimeType(sort.type) ? `${module.runtime}.TimeInput` : module.typeOf(sort);
  return optional ? `${value} | null | undefined` : value;
}

function indexType(module: Module): string {
  const { head, order } = module.query;
  const given = (variables: typeof head): string =>
    tupleType(variables, (each) => inputType(module, each));
  const tuple = head.some(({ sort }) => isTimeType(sort.type)) ? `, ${given(head)}` : "";
  return order ? `OrderedIndex<Answer, ${given(order)}${tuple}>` : `Index<Answer${tuple}>`;
}

function tupleType<Member extends Readonly<{ name: string }>>(
  members: readonly Member[],
  typeOf: (member: Member) => string,
): string {
  const labels: string[] = [];
  for (const { name } of members) labels.push(firstFree(name, (label) => labels.includes(label)));
  return list(members.map((member, at) => `${labels[at]}: ${typeOf(member)}`));
}

function rowsType(module: Module, { columns }: InputRelation): string {
  const cellType = (column: Column): string => inputType(module, column);
  const named = columns.flatMap(({ name, ...rest }) =>
    name === undefined ? [] : [{ name, ...rest }],
  );
  if (named.length === 0 || named.length < columns.length) {
    return `${module.runtime}.Rows<${list(columns.map(cellType))}>`;
  }
  const members = named.map(
    (column) =>
      `readonly ${typeKey(column.name)}${column.optional ? "?" : ""}: ${cellType(column)}`,
  );
  return `${module.runtime}.Rows<${tupleType(named, cellType)}, { ${members.join("; ")} }>`;
}

function entryPoints(module: Module): StatementStructures[] {
  const { plan, query, runtime, store } = module;
  const parameters = [
    { name: "db", type: `Database | ${runtime}.Preencoded` },
    { name: "options", type: "Options", hasQuestionToken: true },
  ];
  const sorts = list(query.head.map(({ sort }) => `${store}.sort(${literal(sort.name)})`));
  const cases = list(plan.code.listings.map((_, at) => `${listerOf(module, at)}(${store})`));
  const isMerged = plan.isMerged && !query.lazy;
  const hasKeys = query.relations.some(({ columns }) => columns.some(({ key }) => key));
  const open = (how: "load" | "borrow"): string => {
    const opened = `${runtime}.${how}(schema, db, options)`;
    return hasKeys ? `${runtime}.checkKeys(schema, ${opened})` : opened;
  };
  return [
    {
      kind: StructureKind.Function,
      isExported: true,
      name: "prepare",
      docs: doc(
        `${query.lazy ? "Indexes the relations, and derives nothing ahead" : "Builds the tables for testing and listing"}. It copies what it keeps of \`db\`.`,
      ),
      parameters,
      returnType: "Index",
      statements: [
        `const ${store} = ${open("load")};`,
        ...(isMerged ? [`const sorts = ${sorts};`] : []),
        `return ${runtime}.create${indexType(module)}(${store}, {`,
        isMerged ? "sorts," : `sorts: ${sorts},`,
        `test: ${testerOf(module)}(${store}),`,
        `cases: ${isMerged ? `[${runtime}.mergeNests<Answer>(sorts, ${cases})]` : cases},`,
        `count: () => ${counterOf(module)}(${store}),`,
        `rankers: () => ${rankerOf(module)}(${store}),`,
        ...(query.lazy ? [`adapt: ${runtime}.walking,`] : []),
        "});",
      ].join("\n"),
    },
    {
      kind: StructureKind.Function,
      isExported: true,
      name: "count",
      docs: doc("The exact number of answers. It builds only what counting needs."),
      parameters,
      returnType: "bigint",
      statements: `return ${runtime}.sum(${counterOf(module)}(${open("borrow")}));`,
    },
  ];
}
