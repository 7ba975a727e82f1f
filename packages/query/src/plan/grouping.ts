import { invalidQuery } from '../errors';
import type { AggregateOperator, BindingNode, ExprNode, FieldNode, OperationNode } from '../tree/nodes';
import { describeNode, isAggregate, outlineOf, sameNode } from '../tree/walk';
import { type Aql, array, call, type CollectStep, isNull, listOrEmpty, NULL, ONE, pluck, ternary, ZERO } from './aql';
import { planExpr, planResult } from './expressions';
import { alongPath } from './fields';
import { numberTyping } from './operators/numbers';
import type { Scope } from './plan';
import { FLOAT, INTEGER, listOf, type Planned, requireKind, requireOrdered } from './typing';

interface Known {
  readonly node: ExprNode;
  readonly planned: Planned;
}

const STATISTICS = { avg: 'AVERAGE', stddev: 'STDDEV_POPULATION', variance: 'VARIANCE_POPULATION' };

/**
 * One `COLLECT`, for `groupBy` or for `distinct`. It drops the rows' variables, so what follows it may use only its
 * keys and aggregates. Aggregates join the step as later clauses ask for them.
 */
export class Grouping {
  readonly step: CollectStep = { kind: 'collect', keys: [], aggregates: [] };
  readonly keys: Known[] = [];
  /** The keys and aggregates, by their outline. */
  readonly #known = new Map<string, Known[]>();
  readonly #wholeRows = new Map<BindingNode, Planned>();
  readonly #collected: Aql[] = [];

  constructor(
    private readonly clause: 'groupBy' | 'distinct',
    keys: readonly ExprNode[],
    readonly bindings: readonly BindingNode[],
    private readonly rows: Scope,
  ) {
    for (const node of keys) {
      if (this.#find(node)) continue;
      const { aql, typing, notNull } = planResult(node, rows);
      const variable = rows.plan.variable('key');
      this.step.keys.push([variable, aql]);
      const planned = { aql: variable, typing, notNull };
      this.keys.push({ node, planned });
      this.#remember(node, planned);
    }
  }

  /** A `COLLECT` needs a key or an aggregate, and `INTO` is neither. */
  complete(): void {
    if (this.step.keys.length === 0 && this.step.aggregates.length === 0) this.#call('COUNT', ONE);
  }

  hides(binding: BindingNode): boolean {
    return this.bindings.includes(binding);
  }

  /** The variable for an expression that is a key or an aggregate. */
  match(node: ExprNode): Planned | undefined {
    const known = this.#find(node);
    if (known || !isAggregate(node)) return known;
    if (this.clause === 'distinct') throw this.#refusal(node);
    const planned = this.#aggregate(node);
    this.#remember(node, planned);
    return planned;
  }

  /** A field that is a key or inside one, or whose document is the same for the whole group. */
  field(node: FieldNode): Planned {
    for (const { node: key, planned } of this.keys) {
      if (key.kind !== 'field' || key.binding !== node.binding) continue;
      if (key.path.every((name, at) => name === node.path[at]))
        return alongPath(planned, node.path.slice(key.path.length));
    }
    return alongPath(this.#wholeRow(node), node.path);
  }

  #find(node: ExprNode): Planned | undefined {
    return this.#known.get(outlineOf(node))?.find((known) => sameNode(known.node, node))?.planned;
  }

  #remember(node: ExprNode, planned: Planned): void {
    const outline = outlineOf(node);
    this.#known.set(outline, [...(this.#known.get(outline) ?? []), { node, planned }]);
  }

  #wholeRow(node: FieldNode): Planned {
    let whole = this.#wholeRows.get(node.binding);
    if (whole) return whole;
    const isKey = (name: string): boolean => this.#find({ ...node, path: [name] }) !== undefined;
    const row = isKey('id') || isKey('_id') ? planExpr({ ...node, path: [] }, this.rows) : undefined;
    if (row?.typing.kind !== 'document' || (row.typing.schemas.length > 1 && !isKey('_id'))) throw this.#refusal(node);
    whole = { aql: this.#call('MAX', row.aql), typing: row.typing, notNull: row.notNull };
    this.#wholeRows.set(node.binding, whole);
    return whole;
  }

  #refusal(node: ExprNode): Error {
    return invalidQuery(
      this.clause === 'distinct'
        ? `With distinct(), ${describeNode(node)} may differ among the rows that become one. Select it too.`
        : `${describeNode(node)} may differ within a group. Add it to groupBy, or use it in an aggregate such as max().`,
    );
  }

  #call(name: string, argument: Aql): Aql {
    const variable = this.rows.plan.variable(name);
    this.step.aggregates.push([variable, call(name, argument)]);
    return variable;
  }

  #aggregate({ operator, operands: [operand] }: OperationNode & { operator: AggregateOperator }): Planned {
    const whole = (aql: Aql): Planned => ({ aql, typing: INTEGER, notNull: true });
    if (!operand) return whole(this.#call('COUNT', ONE));
    if (operator === 'collect') return this.#collect(planResult(operand, this.rows));
    const value = planExpr(operand, this.rows);
    switch (operator) {
      case 'count':
        // AQL's COUNT counts nulls too, and its SUM over no rows is null.
        return whole(call('NOT_NULL', this.#call('SUM', ternary(isNull(value.aql), ZERO, ONE)), ZERO));
      case 'countDistinct':
        return whole(call('LENGTH', call('REMOVE_VALUE', listOrEmpty(this.#call('UNIQUE', value.aql)), NULL)));
      case 'min':
      case 'max':
        requireOrdered(value.typing, `take the ${operator} of`);
        return { aql: this.#call(operator.toUpperCase(), value.aql), typing: value.typing };
      default:
        requireKind(value, ['integer', 'float'], operator);
        if (operator !== 'sum') return { aql: this.#call(STATISTICS[operator], value.aql), typing: FLOAT };
        // Whether SUM gives 0 or null for nulls alone differs between versions; MAX gives null in all.
        return {
          aql: ternary(isNull(this.#call('MAX', value.aql)), NULL, this.#call('SUM', value.aql)),
          typing: numberTyping([value]),
        };
    }
  }

  /** `PUSH` is too new, and a `COLLECT` has one `INTO`, so all lists share it. */
  #collect({ aql, typing }: Planned): Planned {
    const [group] = (this.step.into ??= [this.rows.plan.variable('group'), array(this.#collected)]);
    return { aql: pluck(group, this.#collected.push(aql) - 1), typing: listOf(typing), notNull: true };
  }
}
