export interface PluginOptions {
  /** Whether to write the types of `q.fo` beside it, as `q.d.fo.ts`. The default is `true`. */
  readonly declarations?: boolean | undefined;
  /** Whether each module gets its own copy of the parts of the runtime that it uses. */
  readonly inlineRuntime?: boolean | undefined;
  /** Whether a warning fails the build. */
  readonly strict?: boolean | undefined;
}
