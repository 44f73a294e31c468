/** One run of the command. Its lines, in any order, must be `expected`, or its rows have that digest. */
export type Check = Readonly<{
  name: string;
  query: string;
  args: readonly string[];
  expected: string | Readonly<{ digest: string }>;
}>;

export function counting(
  name: string,
  query: string,
  paths: readonly string[],
  count: bigint,
): Check {
  return { name, query, args: [...paths, "--count"], expected: `${count}\n` };
}
