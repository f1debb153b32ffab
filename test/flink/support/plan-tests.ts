import { readFileSync } from 'node:fs';
import { XMLParser } from 'fast-xml-parser';
import { strFromU8, unzipSync } from 'fflate';
import { planTestJar } from './maven.js';

export interface PlanTest {
  name: string;
  sql: string;
  /** The plans that Flink recorded for it, as text. */
  plans: string;
}

interface TestCase {
  name: string;
  Resource?: { name: string; '#text'?: string }[];
}

/** The SQL of Flink's own plan tests, read from its test jar. */
export function readPlanTests(version: string): PlanTest[] {
  const files = unzipSync(readFileSync(planTestJar(version)), { filter: ({ name }) => /\/plan\/.*\.xml$/.test(name) });
  const parser = new XMLParser({
    ignoreAttributes: false,
    attributeNamePrefix: '',
    parseTagValue: false,
    isArray: (tag) => tag === 'TestCase' || tag === 'Resource',
  });
  return Object.entries(files).flatMap(([file, bytes]) => {
    const cases: TestCase[] = parser.parse(strFromU8(bytes)).Root?.TestCase ?? [];
    return cases.flatMap(({ name, Resource = [] }) => {
      const sql = Resource.find((resource) => resource.name === 'sql')?.['#text'];
      const plans = Resource.filter((resource) => resource.name !== 'sql').map((resource) => resource['#text']);
      return sql ? [{ name: `${file.split('/plan/')[1]} ${name}`, sql, plans: plans.join('\n') }] : [];
    });
  });
}
