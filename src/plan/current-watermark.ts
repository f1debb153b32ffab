import { withNullable } from '../analysis/types/families.js';
import type { Call, Expression } from '../syntax/tree/index.js';
import { findNode, walk } from '../syntax/walk.js';
import { columnOf, inputAt } from './columns.js';
import { invalid, unsupported } from './context.js';
import type { Rows } from './from.js';
import type { Watermarked } from './nodes.js';

function isWatermarkCall(node: Expression): node is Call {
  return node.kind === 'call' && node.key === 'CURRENT_WATERMARK';
}

export function readsWatermark(expression: Expression): boolean {
  return findNode(expression, isWatermarkCall) !== undefined;
}

/** Adds a column for each CURRENT_WATERMARK of the expressions. The rows' layout then gives its value. */
export function attachWatermarks(from: Rows, expressions: readonly Expression[]): Rows {
  let rows = from;
  for (const expression of expressions) {
    walk(expression, (node) => {
      if (isWatermarkCall(node) && !rows.layout.attachedValue(node)) rows = attachWatermark(rows, node);
    });
  }
  return rows;
}

function attachWatermark({ node: input, layout }: Rows, call: Call): Rows {
  const [argument] = call.args;
  const time = argument && columnOf(layout.value(argument), input);
  if (time?.time !== 'event')
    invalid(call, 'CURRENT_WATERMARK takes an event-time attribute', {
      detail: 'That is the column of a WATERMARK, in streaming mode.',
    });
  if (input.columns.some(({ bound }) => bound?.window.kind === 'SESSION'))
    unsupported(call, 'CURRENT_WATERMARK is not run above a SESSION', { fix: "move it into the window's input" });
  const columns = [...input.columns, { name: 'CURRENT_WATERMARK', type: withNullable(time.type) }];
  const node: Watermarked = { kind: 'watermarked', input, columns };
  return { node, layout: layout.attaching(node, call, inputAt(node, input.columns.length)) };
}
