import type { Variable } from "../decompose/formula.js";
import type { Source, Total } from "../plan/ir.js";
import type { Routine } from "./routine.js";
import type { Scope } from "./scope.js";

/** A loop's source is bound to the loop's position in it. */
type Bindable = Variable | Total | Source;

/** A name, and whether anything has read it, so that nothing unused is declared. */
export type Binding = { readonly name: () => string; isRead: boolean };

/** A block of code, with the variables and running totals that are in scope in it. */
export class Block {
  readonly routine: Routine;
  readonly scope: Scope;
  private readonly parent: Block | undefined;
  private readonly bindings = new Map<Bindable, Binding>();

  constructor(routine: Routine, parent?: Block) {
    this.routine = routine;
    this.parent = parent;
    this.scope = (parent?.scope ?? routine.scope).child();
  }

  child(): Block {
    return new Block(this.routine, this);
  }

  /** Declares a variable under the user's name, or binds it to the given expression. */
  bind(key: Bindable, name?: () => string): Binding {
    const own = name === undefined && "name" in key ? this.scope.claimUser(key.name) : undefined;
    const binding = { name: name ?? (() => own!), isRead: false };
    this.bindings.set(key, binding);
    return binding;
  }

  read(key: Bindable): string {
    const binding = this.bindings.get(key);
    if (binding === undefined) return this.parent!.read(key);
    binding.isRead = true;
    return binding.name();
  }
}

/** A parameter list, once the body has been spelled. Unread ones are dropped or get an underscore. */
export function parameterList(bindings: readonly Binding[], type = "", mayDrop = true): string {
  const kept = mayDrop
    ? bindings.slice(0, bindings.findLastIndex(({ isRead }) => isRead) + 1)
    : bindings;
  const names = new Set(bindings.map(({ name }) => name()));
  const unread = (name: string): string =>
    names.has(`_${name}`) ? unread(`_${name}`) : `_${name}`;
  return kept
    .map(({ name, isRead }) => (isRead ? name() : unread(name())) + (type && `: ${type}`))
    .join(", ");
}
