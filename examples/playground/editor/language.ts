/** Highlighting for the query language, and for the formulas and pseudocode of the stages. */
import { StreamLanguage, type StringStream } from "@codemirror/language";
import { tagHighlighter, tags } from "@lezer/highlight";

const END = String.raw`(?![\p{L}\p{M}\p{N}_'])`;
const NAME = String.raw`[\p{L}\p{Nl}_][\p{L}\p{M}\p{N}_']*`;

const pattern = (source: string): RegExp => new RegExp(`^(?:${source})`, "u");

/** These words are keywords only where a statement can start, which is before a name or a path. */
const STATEMENT = String.raw`import(?=\s*")|(?:sort|relation|def|(?:(?:lazy|live)\s+)?query)(?=\s+[\p{L}_])|order\s+by${END}`;
/** `key` is one only before a column's name. */
const KEY = String.raw`key(?=\s+${NAME}\s*[?:,)])`;
const PSEUDOCODE = String.raw`(?:for each row|for|in|if|let|return|where|insert|skipping|by|answer|witness)${END}`;

const rulesWith = (keywords: string): (readonly [RegExp, string])[] => [
  [/^\/\/.*/, "comment"],
  [/^"(?:[^"\\]|\\.)*"?/, "string"],
  [pattern(keywords), "keyword"],
  [
    pattern(
      `[∃∀]|(?:exists|forall|not|and|or|implies|iff|EXISTS|FORALL|NOT|AND|OR|IMPLIES|IFF)${END}`,
    ),
    "operator",
  ],
  [pattern(String.raw`(?:true|false)${END}|-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?`), "number"],
  [/^(?:<->|->|:=|[&|!~¬∧∨→↔=<>≠≤≥])/, "operator"],
  [pattern(String.raw`${NAME}(?=\s?[(\[])`), "typeName"],
  [pattern(NAME), "variableName"],
];

function languageWith(keywords: string): StreamLanguage<{ inComment: boolean }> {
  const rules = rulesWith(keywords);
  return StreamLanguage.define<{ inComment: boolean }>({
    startState: () => ({ inComment: false }),
    token(stream: StringStream, state) {
      if (state.inComment || stream.match("/*")) {
        state.inComment = !stream.match(/^.*?\*\//);
        if (state.inComment) stream.skipToEnd();
        return "comment";
      }
      const rule = rules.find(([regex]) => stream.match(regex));
      if (rule === undefined) stream.next();
      return rule?.[1] ?? null;
    },
    languageData: { commentTokens: { line: "//" }, closeBrackets: { brackets: ["(", "[", '"'] } },
  });
}

export const queryLanguage = languageWith(`${STATEMENT}|${KEY}`);

export const stageLanguage = languageWith(`${STATEMENT}|${KEY}|${PSEUDOCODE}`);

/** The style sheet colors these classes. */
export const highlighter = tagHighlighter([
  { tag: tags.comment, class: "token-comment" },
  { tag: tags.keyword, class: "token-keyword" },
  { tag: tags.operator, class: "token-operator" },
  { tag: [tags.string, tags.number, tags.bool, tags.null], class: "token-literal" },
  {
    tag: [tags.typeName, tags.propertyName, tags.function(tags.variableName)],
    class: "token-name",
  },
]);
