import type { Collection } from '../../storage';
import type { ValueObject } from '../../values';
import type { CollectionAccess } from '../check/access';
import { collectionName, limitOf } from '../check/bind';
import { optionsOf } from '../check/options';
import { writeNodeType } from '../execute/stages/writes';
import { isTrue } from '../plan/effects';
import type { Plan, Step } from '../plan/plan';
import type { Assignment, Call, CollectStatement, Expression, SubqueryStatement, Variable } from '../syntax/ast';
import type { UpsertStatement, WriteStatement } from '../syntax/ast';
import { arrayLength, collectionJson, graphNode, sourceNode, type LoopNode } from './loop-nodes';
import { expressionJson, variableJson } from './syntax-json';

/** The plan in the shape of `POST /_api/explain`. */
export function planJson(plan: Plan, access: CollectionAccess): ValueObject {
  const list = new NodeList(plan);
  list.addSteps(plan.steps, true);
  const accessType = (collection: Collection): string =>
    (['exclusive', 'write'] as const).find((type) => access[type].has(collection)) ?? 'read';
  return {
    nodes: list.nodes,
    rules: [...plan.rules],
    collections: [...access.read].map((collection) => ({ name: collection.name, type: accessType(collection) })),
    variables: list.variables.map(variableJson),
    estimatedCost: list.cost,
    estimatedNrItems: list.rows,
    isModificationQuery: access.write.size > 0,
  };
}

function highestId(steps: readonly Step[]): number {
  return steps.reduce((highest, step) => Math.max(highest, step.id, highestId(step.steps ?? [])), 1);
}

/** A server's flat list of nodes, in which each expression has a node of its own and subqueries are spliced in. */
class NodeList {
  readonly nodes: ValueObject[] = [];
  readonly variables: Variable[];
  cost = 0;
  rows = 1;
  readonly #plan: Plan;
  #lastId: number;

  constructor(plan: Plan) {
    this.#plan = plan;
    this.variables = [...plan.variables];
    this.#lastId = highestId(plan.steps);
    this.#add({ type: 'SingletonNode' }, 1);
  }

  addSteps(steps: readonly Step[], isOutermost: boolean): Variable | undefined {
    let result: Variable | undefined;
    for (const step of steps) {
      const { statement, id } = step;
      if (statement.kind === 'subquery') {
        this.#addSubquery(step, statement);
      } else if (statement.kind === 'return') {
        result = this.#variableFor(statement.value);
        if (statement.distinct) this.#add({ type: 'CollectNode', collectOptions: { method: 'distinct' } });
        if (isOutermost) this.#add({ type: 'ReturnNode', inVariable: variableJson(result), count: true }, id);
      } else {
        this.#add(this.#describe(step), id);
      }
    }
    return result;
  }

  #add(attributes: ValueObject, id = ++this.#lastId): void {
    const previous = this.nodes.at(-1)?.id;
    this.cost = Math.min(this.cost + this.rows, Number.MAX_VALUE);
    const dependencies = previous === undefined ? [] : [previous];
    this.nodes.push({ ...attributes, dependencies, id, estimatedCost: this.cost, estimatedNrItems: this.rows });
  }

  #variableFor(expression: Expression): Variable {
    if (expression.kind === 'variable') return expression.variable;
    const variable = { name: String(this.variables.length), slot: this.variables.length };
    this.variables.push(variable);
    this.#add(calculation(variable, expression));
    return variable;
  }

  #input(expression: Expression): ValueObject {
    return variableJson(this.#variableFor(expression));
  }

  #addSubquery({ id, steps = [] }: Step, { variable }: SubqueryStatement): void {
    const outerRows = this.rows;
    this.#add({ type: 'SubqueryStartNode', subqueryOutVariable: variableJson(variable) });
    const result = this.addSteps(steps, false);
    this.rows = outerRows;
    const input = result && { inVariable: variableJson(result) };
    this.#add({ type: 'SubqueryEndNode', ...input, outVariable: variableJson(variable) }, id);
  }

  #describe(step: Step): ValueObject {
    const { statement } = step;
    const { context } = this.#plan.compiler;
    switch (statement.kind) {
      case 'for': {
        const { source, variable } = statement;
        if (source.kind === 'collection') return this.#loop(sourceNode(source.name, { ...step, statement }, context));
        const attributes = {
          type: 'EnumerateListNode',
          inVariable: this.#input(source),
          outVariable: variableJson(variable),
        };
        return this.#loop({ attributes, fanOut: arrayLength(source) });
      }
      case 'traversal':
      case 'pathSearch':
        return { inVariable: this.#input(statement.start), ...this.#loop(graphNode(statement, context)) };
      case 'let':
        return calculation(statement.variable, statement.value);
      case 'filter':
        return { type: 'FilterNode', inVariable: this.#input(statement.condition) };
      case 'sort':
        return {
          type: 'SortNode',
          elements: statement.keys.map((key) => ({
            inVariable: this.#input(key.value),
            ascending: isTrue(key.direction),
          })),
          limit: step.rowsWanted ?? 0,
          strategy: step.rowsWanted === undefined ? 'standard' : 'constrained-heap',
        };
      case 'limit': {
        const { offset, count } = limitOf(statement);
        this.rows = Math.min(Math.max(this.rows - offset, 0), count);
        return { type: 'LimitNode', offset, limit: count, fullCount: step.drains === 'fullCount' };
      }
      case 'collect':
        return this.#collect(statement);
      case 'window':
        return {
          type: 'WindowNode',
          ...optionsOf({ options: statement.bounds }),
          ...(statement.rangeValue && { rangeVariable: this.#input(statement.rangeValue) }),
          aggregates: this.#aggregates(statement.aggregates),
        };
      default:
        return this.#write(statement as WriteStatement | UpsertStatement);
    }
  }

  #loop({ attributes, fanOut }: LoopNode): ValueObject {
    this.rows = Math.min(this.rows * fanOut, Number.MAX_SAFE_INTEGER);
    return attributes;
  }

  #aggregates(aggregates: readonly Assignment[]): ValueObject[] {
    return aggregates.map(({ variable, value }) => {
      const { name, args } = value as Call;
      return { outVariable: variableJson(variable), inVariable: this.#input(args[0]!), type: name };
    });
  }

  #collect(statement: CollectStatement): ValueObject {
    const { groups, aggregates, count, into } = statement;
    const node = {
      type: 'CollectNode',
      groups: groups.map(({ variable, value }) => ({
        outVariable: variableJson(variable),
        inVariable: this.#input(value),
      })),
      aggregates: [
        ...this.#aggregates(aggregates),
        ...(count ? [{ outVariable: variableJson(count), type: 'LENGTH' }] : []),
      ],
      ...(into && { outVariable: variableJson(into.variable) }),
      collectOptions: { method: groups.length > 0 ? 'hash' : 'sorted', ...optionsOf(statement) },
    };
    if (groups.length === 0) this.rows = 1;
    return node;
  }

  #write(statement: WriteStatement | UpsertStatement): ValueObject {
    const { compiler, used } = this.#plan;
    const inputs: ValueObject =
      statement.kind === 'upsert'
        ? {
            insertVariable: this.#input(statement.insert),
            updateVariable: this.#input(statement.change),
          }
        : {
            ...(statement.key && { inKeyVariable: this.#input(statement.key) }),
            inVariable: this.#input(statement.document),
          };
    return {
      type: writeNodeType(statement),
      ...inputs,
      ...collectionJson(compiler.context.database.collection(collectionName(statement.collection))),
      modificationFlags: optionsOf(statement),
      ...(used.has(statement.oldVariable) && { outVariableOld: variableJson(statement.oldVariable) }),
      ...(used.has(statement.newVariable) && { outVariableNew: variableJson(statement.newVariable) }),
    };
  }
}

function calculation(variable: Variable, expression: Expression): ValueObject {
  return { type: 'CalculationNode', expression: expressionJson(expression), outVariable: variableJson(variable) };
}
