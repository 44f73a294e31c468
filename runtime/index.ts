/**
 * `fo2ts/runtime`. Users commit modules that call what is exported here, so an export, or a member
 * that generated code calls, may be added but never changed or removed.
 */

// For apps.
export type { Index, OrderedIndex } from "./api.js";
export type { TimeInput } from "./dates.js";
export { Dataset } from "./dataset.js";
export { DataError, LimitError, StaleError, type Hub } from "./errors.js";
export type { LiveIndex, LiveView, OrderedLiveIndex, OrderedLiveView, Page } from "./live/api.js";
export type { TableChange } from "./live/journal.js";
export type { LiveOptions } from "./live/store.js";
export type { Seed } from "./random.js";
export type { Domain, Options, Progress, RelationSchema, Rows, Schema } from "./schema.js";
export type { Stats, TableStats } from "./store.js";
export type { Value, ValueType } from "./values.js";

// For generated modules.
export { findBlockers, type Blockers } from "./blockers.js";
export { ColorBuilder, diagonal, LinkBuilder, newWeights, streamLimit } from "./builders.js";
export type { Color } from "./color.js";
export { multiply, Total, type Weights } from "./counts.js";
export { DemandedRows, nearRows, remember } from "./demand.js";
export { ball, nearPairs } from "./distance.js";
export type { Preencoded } from "./encode.js";
export { sum, type Case, type Ranker } from "./enumerator.js";
export { Extremes } from "./extremes.js";
export { jointPaths } from "./joint-paths.js";
export { checkKeys } from "./keys.js";
export { KilledRuns } from "./killed-runs.js";
export { Marks } from "./marks.js";
export { SharedSkips } from "./merged.js";
export { NarrowedRow } from "./narrowed-row.js";
export { mergeNests, nest, type Nest, type Sink } from "./nest.js";
export { Overlap } from "./overlap.js";
export { project } from "./project.js";
export { createIndex, createOrderedIndex } from "./query-index.js";
export { ReadAhead } from "./read-ahead.js";
export type { Relation } from "./relation.js";
export { rowLengths } from "./row-lengths.js";
export { RowMarks } from "./row-marks.js";
export { SharedLink } from "./shared-link.js";
export { SkipTable } from "./skip-table.js";
export { borrow, load, type Store } from "./store.js";
export { twins } from "./twins.js";
export { requireInterface } from "./version.js";
export { walking } from "./walked.js";

// For the modules of live queries.
export { LiveBlockers } from "./live/blockers.js";
export { LiveNeighborhoods } from "./live/distance.js";
export { createLiveIndex } from "./live/live-index.js";
export { OrderedPairs } from "./live/ordered-pairs.js";
export type { LiveRelation } from "./live/relation.js";
export { loadLive, type LiveStore } from "./live/store.js";
export { liveDiagonal, LiveTable } from "./live/table.js";
export { LiveWeights } from "./live/weights.js";

// For modules of interface 1.
export { merge, type Successor } from "./merge.js";
