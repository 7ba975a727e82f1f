import type { DocumentSource } from '../../search';
import type { Collection } from '../../storage';
import type { Compiler } from '../execute/compiler';
import type { Statement, Variable } from '../syntax/ast';
import type { IndexAccess } from './choose-index';
import type { PathCondition } from './path-conditions';

/** A statement, with what the planner has decided about it. */
export interface Step<Kind extends Statement = Statement> {
  readonly id: number;
  readonly statement: Kind;
  /** For a subquery. */
  readonly steps?: readonly Step[];
  /** For a loop over a collection that need not scan it. */
  readonly access?: IndexAccess;
  /** For a loop that search feeds. */
  readonly search?: PlannedSearch;
  /** For a traversal: what the filters after it demand of every path. */
  readonly pathConditions?: readonly PathCondition[];
  /** For `SORT` and `WINDOW`, which hold rows back: the variables that later steps read. */
  readonly kept?: readonly Variable[];
  /** For a `SORT` before a `LIMIT`: how many of its rows can matter. */
  readonly rowsWanted?: number;
  /** For a `LIMIT` that must still pull the rows that it drops, so that they are written or counted. */
  readonly drains?: 'writes' | 'fullCount';
}

export interface PlannedSearch {
  readonly source: DocumentSource;
  readonly document: Variable;
  /** The slot of this variable holds the current hit, which is no value. */
  readonly hit: Variable;
}

export interface Plan {
  readonly steps: readonly Step[];
  readonly compiler: Compiler;
  readonly variables: readonly Variable[];
  /** All that the query names, in `WITH`, in a named graph or elsewhere. */
  readonly collections: ReadonlySet<Collection>;
  /** A variable that is not here need not be computed. */
  readonly used: ReadonlySet<Variable>;
  readonly searches: readonly PlannedSearch[];
  /** The optimizer rules that have been applied, by the server's names. */
  readonly rules: ReadonlySet<string>;
}
