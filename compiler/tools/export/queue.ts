/** The way to Redis. BullMQ and ioredis are optional peers, so they are loaded only here, on demand. */
import type * as BullMQ from "bullmq";
import type { Redis } from "ioredis";
import { Failure, UsageError } from "../cli/failures.js";
import { say, type Io } from "../cli/io.js";
import { reasonOf } from "../load/load-error.js";

export const QUEUE_NAME = "fo2ts";

export type Connection = Readonly<{
  bullmq: typeof BullMQ;
  redis: Redis;
  /** For messages: the URL may hold a password. */
  name: string;
}>;

const RETRY_MS = 500;

/** Fails if Redis does not answer now. If it goes away later, commands wait until it is back. */
export async function connect(url: string, io: Io): Promise<Connection> {
  const name = `Redis at ${hostOf(url)}`;
  const [bullmq, { Redis }] = await Promise.all([import("bullmq"), import("ioredis")]).catch(
    explainMissing,
  );
  const redis = new Redis(url, {
    lazyConnect: true,
    maxRetriesPerRequest: null,
    retryStrategy: () => RETRY_MS,
  });
  let cause: unknown;
  redis.on("error", (error) => (cause = error));
  try {
    await redis.connect();
  } catch (error) {
    redis.disconnect();
    throw new Failure(`cannot reach ${name}: ${reasonOf(cause ?? error)}`);
  }
  const watch = (): void => {
    redis.once("reconnecting", () => {
      say(io, `warning: lost ${name}; waiting for it`);
      redis.once("ready", watch);
    });
  };
  watch();
  return { bullmq, redis, name };
}

/** A URL with no host is refused, where ioredis would choose one. */
function hostOf(text: string): string {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.hostname && ["redis:", "rediss:"].includes(url.protocol)) return url.host;
  throw new UsageError("--queue takes a URL of the form redis://HOST:PORT or rediss://HOST:PORT");
}

function explainMissing(error: NodeJS.ErrnoException): never {
  if (error.code !== "ERR_MODULE_NOT_FOUND") throw error;
  throw new Failure("--queue needs two more packages: npm install bullmq ioredis");
}
