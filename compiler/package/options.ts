/** The language of a generated file. */
export interface Form {
  /** With `"js"`, `code` is JavaScript and its types are in `declarations`. The default is `"ts"`. */
  readonly language?: "ts" | "js" | undefined;
  /** How JavaScript imports and exports. The default is `"esm"`, which TypeScript always is. */
  readonly module?: "esm" | "commonjs" | undefined;
}

export interface PackageOptions extends Form {
  /** Puts the parts of the runtime that the module uses into it, so that it has no imports. */
  readonly inlineRuntime?: boolean | undefined;
  /** What the module imports in place of `fo2ts/runtime`: the path to a copy by `compileRuntime`. */
  readonly runtimeImport?: string | undefined;
}

export interface Packaged {
  readonly code: string;
  /** The text of the `.d.ts` file, if the language is `"js"`. */
  readonly declarations?: string;
}

/** @throws RangeError */
export function checkPackageOptions(options: PackageOptions): void {
  const { language = "ts", module = "esm", inlineRuntime, runtimeImport } = options;
  if (language !== "ts" && language !== "js") {
    throw new RangeError(`language must be "ts" or "js", found ${JSON.stringify(language)}`);
  }
  if (module !== "esm" && module !== "commonjs") {
    throw new RangeError(`module must be "esm" or "commonjs", found ${JSON.stringify(module)}`);
  }
  if (module === "commonjs" && language === "ts") {
    throw new RangeError('module "commonjs" needs language "js"; TypeScript follows its tsconfig');
  }
  if (runtimeImport === undefined) return;
  if (typeof runtimeImport !== "string" || runtimeImport === "") {
    throw new RangeError(`runtimeImport must be a path, found ${JSON.stringify(runtimeImport)}`);
  }
  if (inlineRuntime) throw new RangeError("runtimeImport cannot be used with inlineRuntime");
}
