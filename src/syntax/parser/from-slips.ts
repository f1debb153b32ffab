import type { Token } from '../lexer.js';
import type { FromItem, Join, TableSource } from '../tree/index.js';
import type { SlipLog } from './slip-log.js';

/** `keyword` is the token before the right side: JOIN, APPLY or a comma. */
export function logJoinSlips({ type, natural, right, on, using }: Join, keyword: Token, log: SlipLog): void {
  const hasCondition = on !== undefined || using !== undefined;
  if (keyword.key === 'APPLY') {
    const join = type === 'cross' ? 'CROSS JOIN LATERAL TABLE(…)' : 'LEFT JOIN LATERAL TABLE(…) ON TRUE';
    log.add({
      span: keyword,
      message: `Flink has no ${type === 'cross' ? 'CROSS' : 'OUTER'} APPLY`,
      fix: `write ${join}`,
    });
  } else if (type === 'cross' && (hasCondition || natural)) {
    log.add({
      span: keyword,
      message: 'a CROSS JOIN takes no condition',
      fix: 'write JOIN, or move the condition to WHERE',
    });
  } else if (natural && hasCondition) {
    log.add({
      span: keyword,
      message: 'a NATURAL join takes no condition',
      fix: 'remove the word NATURAL, or the condition',
    });
  } else if (type !== 'cross' && type !== 'comma' && !natural && !hasCondition && !endsInPlaceholder(right)) {
    const fix = `add ON …, or ${type === 'inner' ? 'write CROSS JOIN' : 'ON TRUE'} to pair every row`;
    log.add({ span: keyword, message: 'this JOIN has no condition', fix });
  }
}

/** It may hold the condition. */
function endsInPlaceholder(source: FromItem): boolean {
  if (source.kind === 'join') return false;
  const last = source.alias?.name ?? (source.kind === 'namedTable' ? source.name.parts.at(-1) : undefined);
  return last?.form === 'placeholder';
}

export function logSourceSlips(source: TableSource, isLateral: boolean, log: SlipLog): void {
  if (source.kind === 'parenthesizedJoin') {
    const { inner, alias } = source;
    if (inner.kind === 'namedTable' && inner.name.parts[0].form !== 'placeholder')
      log.add({ span: inner, message: 'a table cannot stand alone in parentheses', fix: 'remove them' });
    else if (inner.kind === 'join' && alias)
      log.add({ span: alias, message: 'a join in parentheses cannot have an alias', fix: 'write (SELECT … FROM …)' });
  }
  if (!isLateral || source.kind !== 'functionTable' || source.wrapped) return;
  const { name, key } = source.call;
  if (key === 'UNNEST') log.add({ span: name, message: 'UNNEST cannot follow LATERAL', fix: 'remove LATERAL' }, '2.0');
  else
    log.add({
      span: name,
      message: 'a function after LATERAL needs TABLE(…) around it',
      fix: 'write LATERAL TABLE(f(…))',
    });
}
