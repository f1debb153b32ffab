import type { Session } from '../../../src/flink/client/session.js';
import { statementsOf } from '../../mutants/mutants.js';
import { TABLES } from '../../mutants/tables.js';
import { connect, FlinkError } from './gateway-session.js';

/** Flink's message for a script that it refuses. The last statement is explained, and those before it are run. */
export type RefusalOf = (script: string) => Promise<string | undefined>;

const SOURCES = Object.values(TABLES);

/** The scripts that define nothing but the usual sources share one session. */
export async function withRefusals<T>(url: string, work: (refusalOf: RefusalOf) => Promise<T>): Promise<T> {
  const gateway = await connect(url);
  return gateway.withSession({}, async (shared) => {
    for (const source of SOURCES) await shared.execute(source);
    return work((script) => {
      const setup = statementsOf(script);
      const explain = `EXPLAIN PLAN FOR ${setup.pop()}`;
      return setup.every((statement) => SOURCES.includes(statement))
        ? firstRefusal(shared, [explain])
        : gateway.withSession({}, (own) => firstRefusal(own, [...setup, explain]));
    });
  });
}

async function firstRefusal(session: Session, statements: readonly string[]): Promise<string | undefined> {
  try {
    for (const statement of statements) await session.execute(statement);
    return undefined;
  } catch (error) {
    if (error instanceof FlinkError) return error.message;
    throw error;
  }
}
