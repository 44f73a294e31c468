import { pathToFileURL } from "node:url";

/** Imports a file of fo2ts's `dist`. A child's working directory is the top of the repository. */
export function importBuilt<Module>(path: string): Promise<Module> {
  return import(pathToFileURL(`dist/${path}`).href) as Promise<Module>;
}
