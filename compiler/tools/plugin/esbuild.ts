/** `fo2ts/esbuild`. */
import type { Plugin } from "esbuild";
import type { PluginOptions } from "./options.js";
import { unplugin } from "./unplugin.js";

export type { PluginOptions };

export default function fo2ts(options?: PluginOptions): Plugin {
  return unplugin.esbuild(options);
}
