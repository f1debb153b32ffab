import { SHORT_JOB_FLAGS, startLocalFlink, type LocalFlink } from '../../../src/flink/local/local-flink.js';

export type RunningGateway = LocalFlink;

/** A local Flink in which a watermark follows every row, so that late rows have one repeatable fate. */
export function startGateway(version: string): Promise<RunningGateway> {
  return startLocalFlink(version, {
    configuration: { 'pipeline.auto-watermark-interval': 0 },
    javaFlags: SHORT_JOB_FLAGS,
  });
}
