import { expect, onTestFinished, test, vi } from "vitest";
import { StatusLine } from "../../compiler/tools/cli/status-line.js";

test.each([
  [true, ["\r\x1b[K\x1b[?7llate\x1b[?7h", "\r\x1b[K", "kept\n"]],
  [false, ["kept\n"]],
])("progress, where isTTY is %s", (isTTY, expected) => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const written: string[] = [];
  const stream = { isTTY, write: (text: string) => written.push(text) };
  const status = new StatusLine({ stdin: () => process.stdin, stdout: stream, stderr: stream });
  status.show("early");
  vi.advanceTimersByTime(1000);
  status.show("late");
  status.show("too soon after");
  status.say("kept");
  expect(written).toEqual(expected);
});
