// The plan: a query in AQL's own terms, with stored names and stored values, for the renderer to spell.

export interface Bind {
  readonly kind: 'bind';
  readonly value: unknown;
  readonly secret: boolean;
  /** In a prepared query, how the value is made from a parameter. */
  readonly placeholder?: { readonly name: string; readonly convert: (value: unknown) => unknown };
}

export type BinaryOperator =
  | ('==' | '!=' | '<' | '<=' | '>' | '>=' | 'IN' | 'NOT IN' | 'LIKE')
  | ('ANY IN' | 'ALL IN' | 'ALL ==' | '+' | '-' | '*' | '/' | '%' | '..');

export type Aql =
  | Bind
  | { readonly kind: 'variable'; readonly name: string }
  /** A constant of ours or a name from a definition, never a user's value. */
  | { readonly kind: 'literal'; readonly value: unknown }
  | { readonly kind: 'collection'; readonly name: string }
  | { readonly kind: 'attribute'; readonly of: Aql; readonly name: string; readonly bound: boolean }
  | { readonly kind: 'names'; readonly path: readonly string[] }
  | { readonly kind: 'index'; readonly of: Aql; readonly index: Aql }
  /** `of[*][key]` */
  | { readonly kind: 'pluck'; readonly of: Aql; readonly key: string | number }
  | { readonly kind: 'call'; readonly name: string; readonly args: readonly Aql[] }
  | { readonly kind: 'binary'; readonly operator: BinaryOperator; readonly left: Aql; readonly right: Aql }
  | { readonly kind: 'junction'; readonly operator: 'AND' | 'OR'; readonly operands: readonly Aql[] }
  | { readonly kind: 'not'; readonly of: Aql }
  | { readonly kind: 'ternary'; readonly condition: Aql; readonly then: Aql; readonly otherwise: Aql }
  | { readonly kind: 'array'; readonly items: readonly Aql[] }
  | { readonly kind: 'object'; readonly keys: readonly string[]; readonly values: readonly Aql[] }
  | { readonly kind: 'subquery'; readonly steps: readonly Step[] }
  | { readonly kind: 'raw'; readonly strings: readonly string[]; readonly parts: readonly Aql[] };

export type Variable = Extract<Aql, { kind: 'variable' }>;
export type Assignment = readonly [Variable, Aql];

export interface SortKey {
  readonly by: Aql;
  readonly descending: boolean;
}

export interface WalkStep {
  readonly kind: 'walk';
  readonly variables: readonly Variable[];
  readonly depth?: readonly [number, number];
  readonly direction: 'outbound' | 'inbound' | 'any';
  readonly start: Aql;
  readonly to?: { readonly search: 'K_SHORTEST_PATHS' | 'ALL_SHORTEST_PATHS' | 'K_PATHS'; readonly target: Aql };
  readonly edges:
    { readonly graph: Aql } | readonly { readonly name: string; readonly direction?: WalkStep['direction'] }[];
  readonly prune?: Aql;
  readonly options: object;
}

export interface CollectStep {
  readonly kind: 'collect';
  readonly keys: Assignment[];
  readonly aggregates: Assignment[];
  into?: Assignment;
}

export type Step =
  | WalkStep
  | CollectStep
  | {
      readonly kind: 'for';
      readonly variable: Variable;
      readonly of: Aql;
      readonly search?: Aql;
      readonly options?: object;
    }
  | { readonly kind: 'filter'; readonly condition: Aql }
  | { readonly kind: 'let'; readonly variable: Variable; readonly value: Aql }
  | { readonly kind: 'count'; readonly variable: Variable }
  | { readonly kind: 'sort'; readonly keys: readonly SortKey[] }
  | { readonly kind: 'limit'; readonly offset: Aql | undefined; readonly count: Aql }
  | { readonly kind: 'update'; readonly target: Aql; readonly patch: Aql; readonly collection: string }
  | { readonly kind: 'remove'; readonly target: Aql; readonly collection: string }
  | { readonly kind: 'return'; readonly value: Aql };

export const literal = (value: unknown): Aql => ({ kind: 'literal', value });
export const bind = (value: unknown, secret = false): Bind => ({ kind: 'bind', value, secret });
export const collection = (name: string): Aql => ({ kind: 'collection', name });
export const attribute = (of: Aql, name: string, bound = false): Aql => ({ kind: 'attribute', of, name, bound });
export const itemAt = (of: Aql, position: number): Aql => ({ kind: 'index', of, index: literal(position) });
export const pluck = (of: Aql, key: string | number): Aql => ({ kind: 'pluck', of, key });
export const call = (name: string, ...args: Aql[]): Aql => ({ kind: 'call', name, args });
export const binary = (left: Aql, operator: BinaryOperator, right: Aql): Aql => ({
  kind: 'binary',
  operator,
  left,
  right,
});
export const not = (of: Aql): Aql => ({ kind: 'not', of });
export const ternary = (condition: Aql, then: Aql, otherwise: Aql): Aql => ({
  kind: 'ternary',
  condition,
  then,
  otherwise,
});
export const array = (items: readonly Aql[]): Aql => ({ kind: 'array', items });
export const object = (keys: readonly string[], values: readonly Aql[]): Aql => ({ kind: 'object', keys, values });

export const NULL = literal(null);
export const TRUE = literal(true);
export const ZERO = literal(0);
export const ONE = literal(1);

export const isNull = (value: Aql): Aql => binary(value, '==', NULL);
export const isNotNull = (value: Aql): Aql => binary(value, '!=', NULL);
/** A `FOR` over null is an error, and most array functions warn. */
export const listOrEmpty = (list: Aql): Aql => call('NOT_NULL', list, array([]));
export const isInCollection = (name: string, document: Aql): Aql => call('IS_SAME_COLLECTION', bind(name), document);

function junction(operator: 'AND' | 'OR', conditions: readonly (Aql | undefined)[]): Aql {
  const operands: Aql[] = [];
  for (const condition of conditions) {
    if (condition?.kind === 'junction' && condition.operator === operator) operands.push(...condition.operands);
    else if (condition) operands.push(condition);
  }
  return operands.length > 1 ? { kind: 'junction', operator, operands } : (operands[0] ?? literal(operator === 'AND'));
}

export const allOf = (conditions: readonly (Aql | undefined)[]): Aql => junction('AND', conditions);
export const anyOf = (conditions: readonly (Aql | undefined)[]): Aql => junction('OR', conditions);

export const loop = (variable: Variable, of: Aql): Step => ({ kind: 'for', variable, of });
export const filter = (condition: Aql): Step => ({ kind: 'filter', condition });
export const assign = (variable: Variable, value: Aql): Step => ({ kind: 'let', variable, value });
export const limit = (count: Aql, offset?: Aql): Step => ({ kind: 'limit', count, offset });
export const returning = (value: Aql): Step => ({ kind: 'return', value });
export const hasRows = (list: Aql): Aql => binary(call('LENGTH', list), '>', ZERO);
