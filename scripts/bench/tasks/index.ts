/** What a child process can be asked to do. Each loads only the engine that it needs. */
export const tasks = {
  fo2ts: async () => (await import("./fo2ts.js")).query,
  duckdb: async () => (await import("./duckdb.js")).query,
  countDataset: async () => (await import("./everyday.js")).countDataset,
  firstPage: async () => (await import("./everyday.js")).firstPage,
  duckdbTables: async () => (await import("./duckdb.js")).queryTables,
  kuzu: async () => (await import("./kuzu.js")).query,
  sqlite: async () => (await import("./sqlite.js")).query,
  throughput: async () => (await import("./listing.js")).throughput,
  delay: async () => (await import("./listing.js")).delay,
  kings: async () => (await import("./positions.js")).kings,
  nonEdges: async () => (await import("./positions.js")).nonEdges,
  liveUpdates: async () => (await import("./live.js")).updates,
  liveChurn: async () => (await import("./live.js")).churn,
  liveListing: async () => (await import("./live.js")).listing,
  liveRealRows: async () => (await import("./live.js")).realRows,
  dbIvm: async () => (await import("./db-ivm.js")).updates,
  indexSize: async () => (await import("./capacity.js")).indexSize,
  distinctValues: async () => (await import("./capacity.js")).distinctValues,
  hub: async () => (await import("./capacity.js")).hub,
  loadCsv: async () => (await import("./load.js")).loadCsv,
  command: async () => (await import("./files.js")).command,
  duckdbOnce: async () => (await import("./files.js")).duckdbOnce,
  duckdbFiles: async () => (await import("./files.js")).duckdbFiles,
  compileTime: async () => (await import("./compile.js")).compileTime,
};

export type TaskName = keyof typeof tasks;
type Task<Name extends TaskName> = Awaited<ReturnType<(typeof tasks)[Name]>>;
export type Input<Name extends TaskName> = Parameters<Task<Name>>[0];
export type Output<Name extends TaskName> = Awaited<ReturnType<Task<Name>>>;
