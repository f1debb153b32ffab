import { groupByBothBounds } from './group-by-both-bounds.js';
import { groupWindowArguments } from './group-window-arguments.js';
import { groupWindow } from './group-window/index.js';
import { groupingSetLimit } from './grouping-set-limit.js';
import { groupingSets } from './grouping-sets/index.js';
import { oddSpace } from './odd-space.js';
import type { Check, Rewrite } from './rule.js';
import { unknownColumn } from './unknown-column.js';
import { windowArguments } from './window-arguments.js';
import { windowInput } from './window-input.js';
import { windowInterval } from './window-interval.js';
import { windowOffset } from './window-offset.js';
import { windowTimeZone } from './window-time-zone.js';

export const CHECKS: readonly Check[] = [
  oddSpace,
  unknownColumn,
  groupWindowArguments,
  windowArguments,
  windowInterval,
  windowInput,
  windowOffset,
  windowTimeZone,
  groupByBothBounds,
  groupingSetLimit,
];

/** Windows come first: grouping sets beside a group window are valid only once it is a TVF. */
export const REWRITES: readonly Rewrite[] = [groupWindow, groupingSets];
