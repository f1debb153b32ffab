import type { Name, Query, TableSource } from '../../syntax/tree/index.js';
import type { BoundStatement } from '../bound.js';
import type { Catalog } from '../catalog.js';
import type { Shape } from '../columns.js';
import type { Reference } from '../scope.js';
import type { SureFilters } from '../sure-filters.js';
import type { BoundPairs } from './bound-pairs.js';

/** What binding one statement reads and writes. */
export interface Binding {
  readonly catalog: Catalog;
  readonly references: Map<Name, Reference>;
  readonly results: Map<Query | TableSource, Shape>;
  readonly sureFilters: SureFilters;
  readonly statement: BoundStatement;
  readonly boundPairs: BoundPairs;
  /** Grows by the name of each thing met that reads chance or the clock, also through a view or a WITH. */
  readonly unrepeatable: string[];
  /** The WITH clauses in force, innermost last. */
  readonly commonTables: Map<string, Shape>[];
}
