import type { Session } from './session.js';

export interface PhysicalPlan {
  /** Their names, the last to run first. */
  readonly operators: readonly string[];
  readonly appendOnly: boolean;
}

/** Plans a query, which starts no job. Undefined if the answer holds no physical plan. */
export async function physicalPlanOf(session: Session, query: string): Promise<PhysicalPlan | undefined> {
  const { rows } = await session.execute(`EXPLAIN CHANGELOG_MODE ${query}`);
  const text = String(rows[0]?.fields[0]).replaceAll('\r\n', '\n');
  const plan = /^== Optimized Physical Plan ==\n([^]*?)^== Optimized Execution Plan ==/m.exec(text)?.[1];
  if (plan === undefined) return undefined;
  return {
    operators: [...plan.matchAll(/^[ :+-]*(\w+)\(/gm)].map(([, operator = '']) => operator),
    // A batch plan has no modes.
    appendOnly: (/changelogMode=\[([A-Z,]*)\]\)$/m.exec(plan)?.[1] ?? 'I') === 'I',
  };
}
