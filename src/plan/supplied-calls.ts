import type { Call, Expression, Select } from '../syntax/tree/index.js';
import { withoutParentheses } from '../syntax/walk.js';
import type { Planning } from './context.js';

/** The spelling of the declared function that a call names. */
export function suppliedName(expression: Expression, { functions }: Pick<Planning, 'functions'>): string | undefined {
  return expression.kind === 'call' ? functions.get(expression.name.parts.at(-1)?.name.toUpperCase() ?? '') : undefined;
}

/**
 * CREATE FUNCTION names a class and no types, so a call's type comes from a CAST around it. A call that is a whole item
 * or key has none to go by, and is taken to give a STRING.
 */
export function withResultTypes(select: Select, planning: Planning): Select {
  const typed = (expression: Expression, warns: boolean): Expression => {
    const call = withoutParentheses(expression) as Call;
    const name = suppliedName(call, planning);
    if (name === undefined) return expression;
    if (warns)
      planning.warn({
        span: call,
        message: `the result of ${name} is taken to be a STRING`,
        fix: 'put a CAST around the call to state its type',
      });
    const { start, end } = call;
    return {
      kind: 'cast',
      start,
      end,
      operand: call,
      orNull: false,
      type: { kind: 'scalar', start, end, name: 'STRING', parameters: [], notNull: false },
    };
  };
  if (!planning.functions.size) return select;
  const { items, groupBy } = select;
  const elements = groupBy?.elements.map((element) => (element.kind === 'call' ? typed(element, false) : element));
  return {
    ...select,
    items: items.map((item) => ({ ...item, expression: typed(item.expression, true) })) as never,
    groupBy: groupBy && { ...groupBy, elements: elements as never },
  };
}
