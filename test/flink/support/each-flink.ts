import { afterAll, beforeAll, describe } from '@jest/globals';
import { answerOf, type Outcome } from './answer.js';
import { startGateway, type RunningGateway } from './gateway-process.js';

/** Others with a gateway on Maven, such as 1.18.1, can be tried with FLINK_VERSIONS. FLINK_GATEWAY reuses a running one. */
const VERSIONS = process.env.FLINK_VERSIONS?.split(',');

/** The client is also tested on the oldest gateway that Maven serves. */
export const GATEWAY_VERSIONS = ['1.18.1', '1.20.3', '2.3.0'];

const DOWNLOAD_AND_START_MS = 900_000;

export interface Flink {
  readonly version: string;
  /** Known once the tests run. */
  url(): string;
  answer(sql: string): Promise<Outcome>;
}

/** Declares the tests once for each version, with a gateway that runs while they do. */
export function describeEachFlink(declare: (flink: Flink) => void, versions = ['1.20.3', '2.3.0']): void {
  describe.each(VERSIONS ?? versions)('Flink %s', (version) => {
    let gateway: RunningGateway;
    beforeAll(async () => {
      const url = process.env.FLINK_GATEWAY;
      gateway = url ? { url, stop: async () => undefined } : await startGateway(version);
    }, DOWNLOAD_AND_START_MS);
    afterAll(() => gateway?.stop());
    declare({ version, url: () => gateway.url, answer: (sql) => answerOf(gateway.url, sql) });
  });
}
