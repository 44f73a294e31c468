/** `fo2ts/rollup`. */
import type { Plugin } from "rollup";
import type { PluginOptions } from "./options.js";
import { unplugin } from "./unplugin.js";

export type { PluginOptions };

export default function fo2ts(options?: PluginOptions): Plugin {
  return unplugin.rollup(options);
}
