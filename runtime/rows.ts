/** Counting sort: from pairs (row, id) to rows of distinct ids, side by side in one array. */

/** Row r is `values[starts[r]]` up to, but not including, `values[starts[r + 1]]`. */
export type Grouped = Readonly<{ starts: Int32Array; values: Int32Array; longest: number }>;

/** Below this length an insertion sort beats the call to the built-in one. */
const INSERTION_LIMIT = 32;

/** One more row than `rowCount` is made, and stays empty. Ids are below `span`. */
export function group(rows: Int32Array, ids: Int32Array, rowCount: number, span: number): Grouped {
  const starts = new Int32Array(rowCount + 2);
  const values = new Int32Array(ids.length);
  if (ids.length === 0) return { starts, values, longest: 0 };
  countRows(rows, starts);
  accumulate(starts);
  scatter(rows, ids, starts, values);
  const longest = dropRepeats(starts, values, new Int32Array(span));
  const size = starts[rowCount]!;
  const wasteful = size < 0.75 * values.length;
  return { starts, values: wasteful ? values.slice(0, size) : values.subarray(0, size), longest };
}

// Each loop is a function of its own, so that the engine optimises it without waiting for the next.

function countRows(rows: Int32Array, starts: Int32Array): void {
  for (let i = 0; i < rows.length; i++) starts[rows[i]! + 2]!++;
}

function accumulate(starts: Int32Array): void {
  for (let i = 0, sum = 0; i < starts.length; i++) starts[i] = sum = (sum + starts[i]!) | 0;
}

/** Row r is filled through `starts[r + 1]`, which thereby moves from its start to its end. */
function scatter(rows: Int32Array, ids: Int32Array, starts: Int32Array, values: Int32Array): void {
  for (let i = 0; i < rows.length; i++) values[starts[rows[i]! + 1]!++] = ids[i]!;
}

/** Closes up the rows in place, and returns the greatest length. */
function dropRepeats(starts: Int32Array, values: Int32Array, lastSeenIn: Int32Array): number {
  let longest = 0;
  let read = 0;
  let size = 0;
  for (let next = 1; next < starts.length; next++) {
    const first = size;
    for (const end = starts[next]!; read < end; read++) {
      const id = values[read]!;
      values[size] = id;
      size += +(lastSeenIn[id] !== next);
      lastSeenIn[id] = next;
    }
    starts[next] = size;
    if (size - first > longest) longest = size - first;
  }
  return longest;
}

export function sortRows(starts: Int32Array, values: Int32Array): void {
  for (let row = 0; row + 1 < starts.length; row++) {
    const start = starts[row]!;
    const end = starts[row + 1]!;
    if (end - start > INSERTION_LIMIT) {
      values.subarray(start, end).sort();
      continue;
    }
    for (let i = start + 1; i < end; i++) {
      const id = values[i]!;
      let j = i;
      for (; j > start && values[j - 1]! > id; j--) values[j] = values[j - 1]!;
      values[j] = id;
    }
  }
}
