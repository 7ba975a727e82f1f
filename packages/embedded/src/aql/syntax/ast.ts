import type { Value } from '../../values';

/**
 * The tree of a query. The nodes `name`, `bind`, `boundAttribute`, `subquery`, `example` and `destructure` last only
 * until it is checked, so the planner, the executor and search never meet one.
 */
export interface Query {
  /** The collections named by a leading `WITH`. */
  readonly withCollections: readonly Expression[];
  readonly statements: readonly Statement[];
}

/** One declaration. Compare variables by identity: sibling subqueries may reuse a name. */
export interface Variable {
  readonly name: string;
  /** Unique in the query, and the variable's position in a row. */
  readonly slot: number;
}

export type ComparisonOperator = '==' | '!=' | '<' | '<=' | '>' | '>=' | 'IN' | 'NOT IN';
export type ArithmeticOperator = '+' | '-' | '*' | '/' | '%';

export type Quantifier =
  | { readonly kind: 'all' | 'any' | 'none' }
  | { readonly kind: 'atLeast'; readonly count: Expression }
  /** Only in `array[? 2]` and `array[? 2..3]`. */
  | { readonly kind: 'between'; readonly min: Expression; readonly max: Expression };

export interface ObjectEntry {
  readonly key: string | Expression;
  readonly value: Expression;
}

/** A function call, with its name in upper case. The operators `LIKE` and `=~` are calls of `LIKE` and `REGEX_TEST`. */
export interface Call {
  readonly kind: 'call';
  readonly name: string;
  readonly args: readonly Expression[];
}

/** `source[* FILTER … LIMIT … RETURN …]`. Whatever follows the brackets, as in `a[*].b`, is part of `projection`. */
export interface Expansion {
  readonly kind: 'expansion';
  readonly source: Expression;
  /** The number of asterisks: 2 and more flatten the source first. */
  readonly levels: number;
  /** What `CURRENT` stands for. */
  readonly element: Variable;
  readonly filter?: Expression;
  readonly offset?: Expression;
  readonly count?: Expression;
  readonly projection: Expression;
}

/** `source[? quantifier FILTER …]`. Without a written quantifier it is `any`. */
export interface ArrayTest {
  readonly kind: 'arrayTest';
  readonly source: Expression;
  readonly element: Variable;
  readonly quantifier: Quantifier;
  readonly filter?: Expression;
}

export type Expression =
  /** After checking, also a bind parameter's value and any folded constant, so possibly an array or an object. */
  | { readonly kind: 'literal'; readonly value: Value }
  | { readonly kind: 'variable'; readonly variable: Variable }
  /** A collection or view. As the argument of a function it evaluates to its name. */
  | { readonly kind: 'collection'; readonly name: string }
  | { readonly kind: 'array'; readonly items: readonly Expression[] }
  | { readonly kind: 'object'; readonly entries: readonly ObjectEntry[] }
  /** `a.b`, and after checking also `a["b"]` and `a.@b`. */
  | { readonly kind: 'attribute'; readonly object: Expression; readonly name: string }
  | { readonly kind: 'index'; readonly object: Expression; readonly index: Expression }
  | { readonly kind: 'unary'; readonly operator: '!' | '+' | '-'; readonly operand: Expression }
  | {
      readonly kind: 'arithmetic';
      readonly operator: ArithmeticOperator;
      readonly left: Expression;
      readonly right: Expression;
    }
  | {
      readonly kind: 'comparison';
      readonly operator: ComparisonOperator;
      readonly left: Expression;
      readonly right: Expression;
    }
  /** `left ALL == right` and its like. */
  | {
      readonly kind: 'quantified';
      readonly quantifier: Quantifier;
      readonly operator: ComparisonOperator;
      readonly left: Expression;
      readonly right: Expression;
    }
  | { readonly kind: 'logical'; readonly operator: 'AND' | 'OR'; readonly left: Expression; readonly right: Expression }
  /** `consequent` is absent in `a ?: b`. */
  | {
      readonly kind: 'ternary';
      readonly condition: Expression;
      readonly consequent?: Expression;
      readonly alternative: Expression;
    }
  /** Never folded into a literal. */
  | { readonly kind: 'range'; readonly from: Expression; readonly to: Expression }
  | Call
  | Expansion
  | ArrayTest
  /** `shorthand` marks the `a` of `{ a }`, which can only be a variable. */
  | { readonly kind: 'name'; readonly name: string; readonly shorthand?: true }
  /** The name of `@@c` is `@c`. */
  | { readonly kind: 'bind'; readonly name: string }
  | { readonly kind: 'boundAttribute'; readonly object: Expression; readonly parameter: string }
  | { readonly kind: 'subquery'; readonly statements: readonly Statement[] }
  /** Whether the candidate of an `UPSERT` matches its search object. */
  | { readonly kind: 'example'; readonly candidate: Variable; readonly object: Expression };

export type ExpressionOf<Kind extends Expression['kind']> = Extract<Expression, { kind: Kind }>;

/** The left side of a destructuring `LET` or `FOR`. */
export type Pattern =
  | { readonly kind: 'variable'; readonly variable: Variable }
  | { readonly kind: 'array'; readonly items: readonly (Pattern | undefined)[] }
  | { readonly kind: 'object'; readonly entries: readonly { readonly key: string; readonly pattern: Pattern }[] };

export interface Assignment {
  readonly variable: Variable;
  readonly value: Expression;
}

export interface SortKey {
  readonly value: Expression;
  /** After checking, the literal `true` for ascending or `false` for descending. */
  readonly direction: Expression;
}

export type Direction = 'OUTBOUND' | 'INBOUND' | 'ANY';
export type PathSearchType = 'SHORTEST_PATH' | 'K_SHORTEST_PATHS' | 'ALL_SHORTEST_PATHS' | 'K_PATHS';

export type GraphSubject =
  | { readonly kind: 'graph'; readonly name: Expression }
  | {
      readonly kind: 'edges';
      readonly collections: readonly { readonly collection: Expression; readonly direction?: Direction }[];
    };

/** After checking, `options` is a literal object. */
interface HasOptions {
  readonly options?: Expression;
}

export interface ForStatement extends HasOptions {
  readonly kind: 'for';
  readonly variable: Variable;
  readonly source: Expression;
  readonly search?: Expression;
  /** Set on the loop by which an `UPSERT` finds its document. */
  readonly upsertLookup?: { readonly readsOwnWrites: boolean };
}

export interface TraversalStatement extends HasOptions {
  readonly kind: 'traversal';
  readonly vertex: Variable;
  readonly edge?: Variable;
  readonly path?: Variable;
  readonly depth?: Expression;
  readonly direction: Direction;
  readonly start: Expression;
  readonly subject: GraphSubject;
  readonly prune?: Expression;
}

export interface PathSearchStatement extends HasOptions {
  readonly kind: 'pathSearch';
  readonly type: PathSearchType;
  /** The vertex of `SHORTEST_PATH`, and the path of the others. */
  readonly variable: Variable;
  readonly edge?: Variable;
  readonly depth?: Expression;
  readonly direction: Direction;
  readonly start: Expression;
  readonly target: Expression;
  readonly subject: GraphSubject;
}

export interface CollectStatement extends HasOptions {
  readonly kind: 'collect';
  readonly groups: readonly Assignment[];
  readonly aggregates: readonly Assignment[];
  readonly count?: Variable;
  /** After checking, `value` is always set and `keep` never. */
  readonly into?: { readonly variable: Variable; readonly value?: Expression; readonly keep?: readonly string[] };
}

export interface WindowStatement {
  readonly kind: 'window';
  /** Present in a range-based window. */
  readonly rangeValue?: Expression;
  readonly bounds: Expression;
  readonly aggregates: readonly Assignment[];
}

interface Write extends HasOptions {
  readonly collection: Expression;
  readonly oldVariable: Variable;
  readonly newVariable: Variable;
}

export interface WriteStatement extends Write {
  readonly kind: 'write';
  readonly operation: 'INSERT' | 'UPDATE' | 'REPLACE' | 'REMOVE';
  /** What stands before `WITH`. */
  readonly key?: Expression;
  readonly document: Expression;
}

export interface UpsertStatement extends Write {
  readonly kind: 'upsert';
  /** The checker turns it into statements that come before this one and set `oldVariable`. */
  readonly lookup?: { readonly kind: 'example' | 'filter'; readonly value: Expression };
  readonly insert: Expression;
  readonly operation: 'UPDATE' | 'REPLACE';
  readonly change: Expression;
}

/** A subquery that the checker has moved in front of the statement that uses it. */
export interface SubqueryStatement {
  readonly kind: 'subquery';
  readonly variable: Variable;
  readonly statements: readonly Statement[];
  /** False while the subquery stands in an untaken branch of `? :`, `AND` or `OR`. */
  readonly guard?: Expression;
}

export type Statement =
  | ForStatement
  | TraversalStatement
  | PathSearchStatement
  | { readonly kind: 'let'; readonly variable: Variable; readonly value: Expression }
  | { readonly kind: 'destructure'; readonly pattern: Pattern; readonly value: Expression }
  | SubqueryStatement
  | { readonly kind: 'filter'; readonly condition: Expression }
  | { readonly kind: 'sort'; readonly keys: readonly SortKey[] }
  | { readonly kind: 'limit'; readonly offset?: Expression; readonly count: Expression }
  | CollectStatement
  | WindowStatement
  | WriteStatement
  | UpsertStatement
  | { readonly kind: 'return'; readonly value: Expression; readonly distinct: boolean };

export type StatementOf<Kind extends Statement['kind']> = Extract<Statement, { kind: Kind }>;
