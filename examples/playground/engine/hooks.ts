import { useEffect, useState } from "preact/hooks";
import { engine, type Work } from "./engine.js";

export type Job<T> = Readonly<{
  /** The latest result. While `isPending`, it is that of earlier inputs. */
  value: T | undefined;
  error: Error | undefined;
  isPending: boolean;
  retry(): void;
}>;

type Outcome<T> = Readonly<{ inputs: readonly unknown[]; value?: T; error?: Error }>;

/** Runs work in the worker whenever the inputs change. */
export function useJob<T>(work: Work<T>, given: readonly unknown[]): Job<T> {
  const [attempt, setAttempt] = useState(0);
  const [outcome, setOutcome] = useState<Outcome<T>>();
  const inputs = [attempt, ...given];
  useEffect(() => {
    const controller = new AbortController();
    const settle = (result: Omit<Outcome<T>, "inputs">): void => {
      if (!controller.signal.aborted) setOutcome({ inputs, ...result });
    };
    engine.run(work, controller.signal).then(
      (value) => settle({ value }),
      (error: Error) => settle({ error }),
    );
    return () => controller.abort();
  }, inputs);
  return {
    value: outcome?.value,
    error: outcome?.error,
    isPending: !outcome?.inputs.every((input, at) => Object.is(input, inputs[at])),
    retry: () => setAttempt(attempt + 1),
  };
}

export function useIsBusy(): boolean {
  const [isBusy, setIsBusy] = useState(false);
  useEffect(() => engine.subscribe(setIsBusy), []);
  return isBusy;
}

/** The value, once it has stopped changing. */
export function useSettled<T>(value: T, milliseconds = 250): T {
  const [settled, setSettled] = useState(value);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(value), milliseconds);
    return () => clearTimeout(timer);
  }, [value]);
  return settled;
}
