import type { Expression, WindowSpecification } from '../../syntax/tree/index.js';
import { describeType } from '../types/describe-type.js';
import { isInterval, isNumber, isTimePoint } from '../types/families.js';
import { misfit } from '../types/misfit.js';
import type { SqlType, Type } from '../types/sql-type.js';
import type { Binding } from './context.js';
import { judged } from './judging.js';

/** Holds the offsets of a typed OVER window to its ROWS or RANGE. */
export function checkFrameOffsets({ frame, orderBy }: WindowSpecification, binding: Binding): void {
  const [unit] = frame;
  const isRows = unit?.kind === 'keyword' && unit.word === 'ROWS';
  const order = orderBy[0] && binding.types.get(orderBy[0].expression);
  const check = (offset: Expression): void => {
    const type = binding.types.get(offset);
    if (type) judged('type', offset, binding, () => (isRows ? checkCount(type, offset) : checkDistance(type, order)));
  };
  frame.forEach(check);
}

function checkCount(type: SqlType, offset: Expression): void {
  if (offset.kind === 'name' || (offset.kind === 'unary' && offset.operator === '-'))
    misfit('ROWS takes a constant that is 0 or more');
  // Flink reduces a call, such as POWER(2, 4), to its value.
  const isFraction = offset.kind === 'literal' && !Number.isInteger(Number(offset.value));
  if (isInterval(type) || (isNumber(type) && !isFraction)) return;
  misfit(`ROWS takes a number of rows, and this is ${describeType(type)}`, 'write ROWS BETWEEN 3 PRECEDING AND …');
}

function checkDistance(type: SqlType, order: Type): void {
  if (!order || (isTimePoint(order) ? isInterval(type) : isNumber(type))) return;
  misfit(
    `a RANGE over ${describeType(order)} cannot be measured in ${describeType(type)}`,
    isTimePoint(order) ? "write an interval, as in INTERVAL '3' MINUTE, or count ROWS" : 'write a number',
  );
}
