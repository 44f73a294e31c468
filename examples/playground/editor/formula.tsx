import { highlightCode } from "@lezer/highlight";
import type { ComponentChild } from "preact";
import { highlighter, stageLanguage } from "./language.js";

/** One highlighted line, outside any editor. */
export function Formula({ text }: Readonly<{ text: string }>) {
  const pieces: ComponentChild[] = [];
  highlightCode(
    text,
    stageLanguage.parser.parse(text),
    highlighter,
    (piece, classes) => pieces.push(classes ? <span class={classes}>{piece}</span> : piece),
    () => pieces.push("\n"),
  );
  return <code>{pieces}</code>;
}
