import type { ComparisonOptions } from '../../src/verify/comparison.js';
import type { Verdict } from '../../src/verify/verdict.js';
import { matchScripts, verifyMatch } from '../../src/verify/verify.js';
import { compile, type CompileOptions } from '../../src/index.js';
import { resolveOptions } from '../../src/compiler/options.js';

export const SALES = `CREATE TABLE sales (
  shop STRING, qty INT, amount DECIMAL(10, 2), ts TIMESTAMP(3), pt AS PROCTIME(),
  WATERMARK FOR ts AS ts - INTERVAL '5' SECOND
) WITH ('connector' = 'kafka', 'topic' = 'real-topic', 'properties.sasl.jaas.config' = 'real-secret');\n`;

/** With no new script, the old one is compared with its compiled form. */
export async function verdictsOf(
  scripts: readonly [before: string, after?: string],
  options: CompileOptions,
  comparison: Omit<ComparisonOptions, 'seed'> & { seed?: number },
): Promise<Verdict[]> {
  const [before, after = compile(before, options).output] = scripts;
  const verdicts = [];
  for (const match of matchScripts(before, after, resolveOptions(options)))
    verdicts.push(await verifyMatch(match, { seed: 1, ...comparison }));
  return verdicts;
}
