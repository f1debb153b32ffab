import type { Call } from '../../syntax/tree/index.js';
import { findNode } from '../../syntax/walk.js';
import { RANKING_FUNCTIONS } from '../functions.js';
import type { Scope } from '../scope.js';
import type { Signature } from '../signatures/signature.js';
import { misfit } from '../types/misfit.js';
import type { Binding } from './context.js';

/** It is not of a built-in function, even if another version of Flink has that name, or this one does. */
export function isUsersCall(call: Call, { declaredCalls, catalog, statement }: Binding): boolean {
  return declaredCalls.has(call) || catalog.givenFunctions.has(call.key) || statement.unknownCalls.has(call);
}

/** Refuses the clauses of a call that its kind of function does not take, and those that it lacks. */
export function checkCallForm(call: Call, { kind }: Signature, scope: Scope): void {
  const { key, args, over } = call;
  if (!kind && (over || call.distinct || call.filter || call.orderBy || call.nulls))
    misfit(`${key} is not an aggregate, so it takes no DISTINCT, FILTER, ORDER BY or OVER`);
  if (kind === 'over' && !over) misfit(`${key} needs OVER (…)`, 'add OVER (PARTITION BY … ORDER BY …)');
  if (over && RANKING_FUNCTIONS.has(key) && !over.orderBy.length && !scope.sortedWindows?.has(over.base?.name ?? ''))
    misfit(`${key}() needs an ORDER BY`, 'add one inside OVER (…)');
  if (over && call.filter)
    misfit('Flink takes no FILTER before OVER', `write ${key}(CASE WHEN condition THEN value END)`);
  const nested =
    over &&
    args.map((argument) => findNode(argument, (node) => node.kind === 'call' && node.over !== undefined)).find(Boolean);
  if (nested) misfit('a call with OVER cannot stand inside another', 'compute the inner one in a subquery', nested);
  if (key === 'COUNT' && !args.length) misfit('COUNT needs an argument', 'write COUNT(*)');
  const star = args.find((argument) => argument.kind === 'star');
  if (star && !scope.matchesPattern && (key !== 'COUNT' || call.distinct || args.length > 1 || star.qualifier.length))
    misfit('only COUNT(*) takes a star', 'name a column', star);
}
