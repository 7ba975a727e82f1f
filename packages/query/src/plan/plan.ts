import type { Catalog, Class, IndexInfo, SchemaInfo } from 'arango-ecto/schema';
import type { BindingNode, ExprNode, QueryNode } from '../tree/nodes';
import { type Aql, assign, type Step, type Variable } from './aql';
import type { Grouping } from './grouping';
import type { Planned, Typing } from './typing';

/** Where in a query a class is read. */
export type Place = 'root' | 'join' | 'subquery' | 'traversal' | 'preload';

/** The condition that `prepareQuery` puts on the documents of one class. */
export interface ScopeRule {
  readonly binding: BindingNode;
  readonly where: ExprNode;
}

export interface Environment {
  /** The known classes. Asked for only when a query names a collection and not a class. */
  catalog(): Catalog;
  ruleFor?(source: SchemaInfo | string, place: Place): ScopeRule | undefined;
}

/** The state of planning one statement. */
export class Plan {
  readonly classes = new Set<Class>();
  /** The collections that a cluster must be told of through `WITH`. */
  readonly vertexCollections = new Set<string>();
  readonly vectorIndexes: { schema: SchemaInfo; index: IndexInfo }[] = [];
  /** Subqueries that read no row of another, which run once, ahead of everything. */
  readonly prelude: Step[] = [];
  /** For the checks: each query met, the type of each binding, and the rules put on each. */
  readonly queries: { query: QueryNode; isRoot: boolean; onlyCounted: boolean }[] = [];
  readonly typings = new Map<BindingNode, Typing>();
  readonly rules: { row: Aql; schema: SchemaInfo | undefined; place: Place; rule: ScopeRule }[] = [];
  readonly rows = new Map<BindingNode, Aql>();
  /** Only the value of a `redact` field tells some of the rows apart. */
  identityIsSecret = false;
  /** A rule's own subqueries get no rules, or one that reads its own class would never end. */
  insideRule = false;
  /** Off for a raw statement, whose own `WITH` must come first. */
  canHoist = true;
  inlineSubqueries = 0;
  depth = 0;
  #variables = 0;

  constructor(public environment: Environment) {}

  /** A name that is new in the whole statement, since AQL lets no inner scope reuse one. */
  variable(label: string): Variable {
    const initial = label.charAt(0).toLowerCase();
    return { kind: 'variable', name: `${initial >= 'a' && initial <= 'z' ? initial : 'x'}_${++this.#variables}` };
  }

  subquery(steps: readonly Step[]): Aql {
    this.inlineSubqueries++;
    return { kind: 'subquery', steps };
  }

  hoist(steps: readonly Step[]): Aql {
    if (!this.canHoist) return this.subquery(steps);
    const variable = this.variable('subquery');
    this.prelude.push(assign(variable, { kind: 'subquery', steps }));
    return variable;
  }
}

/** The bindings that an expression can see. */
export class Scope {
  readonly #rows = new Map<BindingNode, Planned>();
  /** Something in here reads a row of a scope around it. */
  correlated = false;
  /** Its rows are paged, which needs a key that tells any two apart. */
  needsIdentity = false;

  constructor(
    readonly plan: Plan,
    readonly parent?: Scope,
    /** Set where only group keys and aggregates are left. */
    readonly grouping?: Grouping,
  ) {}

  /** True once there is a row for which an expression here would run again and again. */
  get isInLoop(): boolean {
    return this.#rows.size > 0 || this.parent?.isInLoop === true;
  }

  /** True after a `COLLECT`, here or in a scope around this one. */
  get isGrouped(): boolean {
    return this.grouping !== undefined || this.parent?.isGrouped === true;
  }

  get bindings(): BindingNode[] {
    return [...this.#rows.keys()];
  }

  child(): Scope {
    return new Scope(this.plan, this);
  }

  /** A child whose rows become part of this scope's rows, as those of a left join do. */
  branch(): Scope {
    const scope = this.child();
    scope.needsIdentity = this.needsIdentity;
    return scope;
  }

  bind(binding: BindingNode | undefined, row: Planned): void {
    if (!binding) return;
    this.#rows.set(binding, row);
    this.plan.typings.set(binding, row.typing);
    if (!this.plan.rows.has(binding)) this.plan.rows.set(binding, row.aql);
  }

  own(binding: BindingNode): Planned | undefined {
    return this.#rows.get(binding);
  }

  /** A fragment's text may name any variable. */
  assumeCorrelated(): void {
    this.correlated = true;
    this.parent?.assumeCorrelated();
  }
}
