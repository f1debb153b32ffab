import type { Mutant } from './mutants.js';

export interface Judged extends Mutant {
  /** Flink's message. Absent if it accepts the script. */
  readonly refusal?: string;
}

interface Reported {
  readonly rule: string;
  readonly severity: string;
  readonly message: string;
}

export interface Scored extends Judged {
  /** The errors and warnings that the mutation brought. */
  readonly findings: readonly Reported[];
}

export interface Score {
  /** Flink accepts these, and lint has an error. */
  readonly falseAlarms: readonly Scored[];
  /** Flink accepts these, and lint has a new warning. */
  readonly warned: readonly Scored[];
  readonly found: readonly Scored[];
  readonly missed: readonly Scored[];
  /** Of Flink's refusals, from 0 to 1. */
  readonly shareFound: number;
}

export function scoreOf(judged: readonly Judged[], lint: (sql: string) => readonly Reported[]): Score {
  const before = new Map([...new Set(judged.map(({ base }) => base))].map((base) => [base, lint(base)]));
  const scored = judged.map((mutant): Scored => {
    // A message may quote what the mutation changed, so findings are told apart by their rule.
    const isOld = ({ rule, severity }: Reported): boolean =>
      severity !== 'error' && (before.get(mutant.base) ?? []).some((old) => old.rule === rule);
    return {
      ...mutant,
      findings: lint(mutant.sql).filter((finding) => finding.severity !== 'note' && !isOld(finding)),
    };
  });
  const accepted = scored.filter(({ refusal }) => refusal === undefined);
  const refused = scored.filter(({ refusal }) => refusal !== undefined);
  const hasError = ({ findings }: Scored): boolean => findings.some(({ severity }) => severity === 'error');
  const found = refused.filter(({ findings }) => findings.length);
  return {
    falseAlarms: accepted.filter(hasError),
    warned: accepted.filter((mutant) => mutant.findings.length && !hasError(mutant)),
    found,
    missed: refused.filter(({ findings }) => !findings.length),
    shareFound: found.length / refused.length,
  };
}
