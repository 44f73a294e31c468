/** `fo2ts/webpack`. */
import type { WebpackPluginInstance } from "webpack";
import type { PluginOptions } from "./options.js";
import { unplugin } from "./unplugin.js";

export type { PluginOptions };

export default function fo2ts(options?: PluginOptions): WebpackPluginInstance {
  return unplugin.webpack(options);
}
