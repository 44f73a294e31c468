import { realpathSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { vi } from "vitest";
import { TextDocument } from "vscode-languageserver-textdocument";
import { createProtocolConnection } from "vscode-languageserver/node";
import { Project } from "../cli/support.js";

export const files = {
  "schema.fo": "sort User: number\nrelation Follows(who: User, whom: User)\n",
  "fans.fo": 'import "./schema.fo"\nquery fans(a, b) := Follows(a, b) & !Follows(b, a)\n',
  "more/stars.fo": 'import "../schema.fo"\nquery stars(a) := Follows(_, a)\n',
  "unrelated.fo": "Follows(x, y)\n",
};

/** An editor on a project. A place is a file's name and the text that starts there. */
export class Client {
  /** The latest, by file. */
  readonly problems = {};
  readonly texts;
  readonly project;
  connection;
  #root;
  #version = 0;

  constructor(texts = files) {
    this.texts = { ...texts };
    this.project = new Project(texts);
    this.#root = `${pathToFileURL(realpathSync(this.project.folder))}/`;
  }

  async connect(input, output) {
    this.connection = createProtocolConnection(input, output);
    this.connection.onNotification("textDocument/publishDiagnostics", ({ uri, diagnostics }) => {
      this.problems[this.nameOf(uri)] = diagnostics;
    });
    this.connection.listen();
    await this.connection.sendRequest("initialize", {
      rootUri: this.#root.slice(0, -1),
      capabilities: {},
    });
    return this;
  }

  uriOf = (name) => this.#root + name;

  nameOf = (uri) => uri.replace(this.#root, "");

  open(name, text = this.texts[name]) {
    this.texts[name] = text;
    return this.notify("didOpen", name, {}, { languageId: "fo", text });
  }

  type(name, text) {
    this.texts[name] = text;
    return this.notify("didChange", name, { contentChanges: [{ text }] });
  }

  notify(method, name, params = {}, more = {}) {
    const textDocument = { uri: this.uriOf(name), version: ++this.#version, ...more };
    return this.connection.sendNotification(`textDocument/${method}`, { textDocument, ...params });
  }

  ask(method, name, place = "", params = {}) {
    const position = this.#document(name).positionAt(this.texts[name].indexOf(place));
    const where = {
      textDocument: { uri: this.uriOf(name) },
      position,
      range: { start: position, end: position },
    };
    return this.connection.sendRequest(`textDocument/${method}`, { ...where, ...params });
  }

  /** Waits until a file's problems have these codes. */
  sees(name, ...codes) {
    const check = () => {
      const found = this.problems[name]?.map(({ code }) => code).join();
      if (found !== codes.join()) throw new Error(`${name} has ${found}`);
      return this.problems[name];
    };
    return vi.waitFor(check, { timeout: 60_000, interval: 10 });
  }

  /** The text of each file that the edit changes. */
  after({ changes }) {
    const entries = Object.entries(changes).map(([uri, edits]) => [this.nameOf(uri), edits]);
    return Object.fromEntries(
      entries.map(([name, edits]) => [name, TextDocument.applyEdits(this.#document(name), edits)]),
    );
  }

  #document = (name) => TextDocument.create("", "fo", 0, this.texts[name]);
}
