/** Counting sort: from pairs (row, id) to rows of distinct ids, side by side in one array. */

/** Row r is `values[starts[r]]` up to, but not including, `values[starts[r + 1]]`. */
export type Grouped = Readonly<{ starts: Int32Array; values: Int32Array; longest: number }>;

/** Below this length an insertion sort beats the call to the built-in one. */
const INSERTION_LIMIT = 32;

/** A bucket has this many bits' worth of rows, so that on sparse data it fits in the cache. */
const BUCKET_BITS = 12;

const BUCKET_ROWS = 1 << BUCKET_BITS;

/** Up to this many pairs, the writes of one counting sort over all rows still hit the cache. */
const MOST_UNBUCKETED = 5_000_000;

const BATCH = 2048;

type Output = Omit<Grouped, "longest"> & { readonly lastSeenIn: Int32Array };

/** Makes one more row than `rowCount`, which stays empty. Ids are below `span`. */
export function group(rows: Int32Array, ids: Int32Array, rowCount: number, span: number): Grouped {
  const starts = new Int32Array(rowCount + 2);
  const values = new Int32Array(ids.length);
  if (ids.length === 0) return { starts, values, longest: 0 };
  const output = { starts, values, lastSeenIn: new Int32Array(span) };
  let longest: number;
  if (ids.length > MOST_UNBUCKETED) longest = groupByBuckets(rows, ids, output);
  else {
    countingSort(rows, ids, starts.subarray(1), values);
    longest = keepDistinct(values, starts.subarray(1), 0, output);
  }
  const size = starts[rowCount]!;
  const wasteful = size < 0.75 * values.length;
  return { starts, values: wasteful ? values.slice(0, size) : values.subarray(0, size), longest };
}

/** Deals the pairs into buckets of neighboring rows, and then sorts each bucket on its own. */
function groupByBuckets(rows: Int32Array, ids: Int32Array, output: Output): number {
  const { starts, values } = output;
  const bucketEnds = new Int32Array(Math.ceil((starts.length - 1) / BUCKET_ROWS));
  const rowInBucket = new Int32Array(ids.length);
  count(rows, BUCKET_BITS, bucketEnds);
  const sorted = new Int32Array(toStarts(bucketEnds));
  deal(rows, ids, bucketEnds, rowInBucket, values);

  const rowEnds = new Int32Array(BUCKET_ROWS);
  return bucketEnds.reduce((longest, end, bucket) => {
    const start = bucketEnds[bucket - 1] ?? 0;
    countingSort(
      rowInBucket.subarray(start, end),
      values.subarray(start, end),
      rowEnds.fill(0),
      sorted,
    );
    return Math.max(longest, keepDistinct(sorted, rowEnds, bucket * BUCKET_ROWS, output));
  }, 0);
}

/** `rowEnds` must be all zeros. */
function countingSort(
  rows: Int32Array,
  ids: Int32Array,
  rowEnds: Int32Array,
  sorted: Int32Array,
): void {
  count(rows, 0, rowEnds);
  toStarts(rowEnds);
  scatter(rows, ids, rowEnds, sorted);
}

// Each loop is a function of its own, so that the engine optimises it without waiting for the next.

function count(rows: Int32Array, shift: number, counts: Int32Array): void {
  for (let i = 0; i < rows.length; i++) counts[rows[i]! >> shift]!++;
}

/** Turns sizes into starts, which filling then moves on to the ends. Returns the greatest size. */
function toStarts(counts: Int32Array): number {
  let greatest = 0;
  for (let i = 0, start = 0; i < counts.length; i++) {
    const count = counts[i]!;
    counts[i] = start;
    start += count;
    if (count > greatest) greatest = count;
  }
  return greatest;
}

function deal(
  rows: Int32Array,
  ids: Int32Array,
  next: Int32Array,
  rowsOut: Int32Array,
  idsOut: Int32Array,
): void {
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i]!;
    const at = next[row >> BUCKET_BITS]!++;
    rowsOut[at] = row & (BUCKET_ROWS - 1);
    idsOut[at] = ids[i]!;
  }
}

/** Finds a batch of places before it writes to any, so that more cache misses overlap. */
function scatter(rows: Int32Array, ids: Int32Array, next: Int32Array, idsOut: Int32Array): void {
  const places = new Int32Array(Math.min(BATCH, rows.length));
  for (let start = 0; start < rows.length; start += BATCH) {
    reserve(rows.subarray(start, start + BATCH), next, places);
    write(ids.subarray(start, start + BATCH), places, idsOut);
  }
}

function reserve(rows: Int32Array, next: Int32Array, places: Int32Array): void {
  for (let i = 0; i < rows.length; i++) places[i] = next[rows[i]!]!++;
}

function write(ids: Int32Array, places: Int32Array, idsOut: Int32Array): void {
  for (let i = 0; i < ids.length; i++) idsOut[places[i]!] = ids[i]!;
}

/** Appends a bucket's rows, less their repeats, to those before. Returns the greatest length. */
function keepDistinct(
  ids: Int32Array,
  rowEnds: Int32Array,
  firstRow: number,
  { starts, values, lastSeenIn }: Output,
): number {
  const rows = Math.min(rowEnds.length, starts.length - 1 - firstRow);
  let longest = 0;
  let size = starts[firstRow]!;
  for (let row = 0, read = 0; row < rows; row++) {
    const next = firstRow + row + 1;
    const start = size;
    for (const end = rowEnds[row]!; read < end; read++) {
      const id = ids[read]!;
      values[size] = id;
      size += Number(lastSeenIn[id] !== next);
      lastSeenIn[id] = next;
    }
    starts[next] = size;
    if (size - start > longest) longest = size - start;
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
