/** Diagnostics and their quick fixes, each in the file that it points into. */
import { basename } from "node:path";
import {
  CodeActionKind,
  DiagnosticSeverity,
  type CodeAction,
  type Diagnostic as Problem,
  type Position,
  type PublishDiagnosticsParams,
  type Range,
} from "vscode-languageserver";
import type { Diagnostic, Span } from "../../facade.js";
import type { Loaded, Workspace } from "./workspace.js";

type Entry = Readonly<{ uri: string; problem: Problem; actions: readonly CodeAction[] }>;

export class Problems {
  /** By the open file whose check found them. */
  readonly #found = new Map<string, readonly Entry[]>();
  readonly #workspace: Workspace;
  readonly #publish: (params: PublishDiagnosticsParams) => void;

  constructor(workspace: Workspace, publish: (params: PublishDiagnosticsParams) => void) {
    this.#workspace = workspace;
    this.#publish = publish;
  }

  set(document: Loaded, diagnostics: readonly Diagnostic[]): void {
    const entries = diagnostics
      .flatMap((each) => [each, ...echo(each, document)])
      .map((each) => this.#entry(each, document));
    this.#replace(this.#workspace.uriOf(document.fileName), entries);
  }

  clear(uri: string): void {
    this.#replace(uri, []);
    this.#found.delete(uri);
  }

  fixesIn(uri: string, { start, end }: Range): CodeAction[] {
    return this.#in(uri)
      .filter(
        ({ problem: { range } }) => !isBefore(range.end, start) && !isBefore(end, range.start),
      )
      .flatMap(({ actions }) => actions);
  }

  #replace(owner: string, entries: readonly Entry[]): void {
    const affected = [...(this.#found.get(owner) ?? []), ...entries].map(({ uri }) => uri);
    this.#found.set(owner, entries);
    for (const uri of new Set([owner, ...affected]))
      this.#publish({ uri, diagnostics: this.#in(uri).map(({ problem }) => problem) });
  }

  /** A fault in a shared file is found by each importer, and shown once. */
  #in(uri: string): Entry[] {
    const entries = [...this.#found.values()].flat().filter((entry) => entry.uri === uri);
    const keyOf = ({ problem: { range, message } }: Entry): string =>
      JSON.stringify([range, message]);
    return [...new Map(entries.map((entry) => [keyOf(entry), entry])).values()];
  }

  #entry(
    { code, severity, message, help, span, notes, fixes }: Diagnostic,
    document: Loaded,
  ): Entry {
    const file = span.file ?? document;
    const { uri, range } = this.#workspace.locationOf(file, span);
    const problem: Problem = {
      range,
      code,
      source: "fo2ts",
      severity: severity === "error" ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
      message: `${message}\nhint: ${help}`,
      relatedInformation: notes.map((note) => ({
        message: note.message,
        location: this.#workspace.locationOf(note.span.file ?? document, note.span),
      })),
    };
    const actions = fixes.map((fix) => ({
      title: fix.title,
      kind: CodeActionKind.QuickFix,
      diagnostics: [problem],
      edit: {
        changes: { [uri]: [{ range: this.#workspace.rangeOf(file, fix), newText: fix.text }] },
      },
    }));
    return { uri, problem, actions };
  }
}

const isBefore = (a: Position, b: Position): boolean =>
  (a.line - b.line || a.character - b.character) < 0;

/** An error in an imported file also shows at the `import`, or this file would look sound. */
function echo(diagnostic: Diagnostic, { links }: Loaded): Diagnostic[] {
  const { fileName, severity, message, span } = diagnostic;
  if (fileName === undefined || severity !== "error") return [];
  let place: Span | undefined = span;
  while (place?.file) {
    const inner: string = place.file.fileName;
    place = links.find((link) => link.fileName === inner)?.span;
  }
  place ??= { start: 0, end: 0, line: 1, column: 1 };
  const notes = [{ message, span }];
  return [
    {
      ...diagnostic,
      message: `in ${basename(fileName)}: ${message}`,
      span: place,
      notes,
      fixes: [],
    },
  ];
}
