/** `fo2ts/vite`. */
import type { Plugin } from "vite";
import type { PluginOptions } from "./options.js";
import { unplugin } from "./unplugin.js";

export type { PluginOptions };

export default function fo2ts(options?: PluginOptions): Plugin {
  return unplugin.vite(options);
}
