import type { Assignment, Expression, GraphSubject, Statement, Variable } from './ast';
import { childrenOf, freeVariables } from './walk';

type Mapper = (expression: Expression) => Expression;

/**
 * A copy of the statement with each expression replaced. The statements of a subquery are left as they are.
 *
 * @param mapSource Takes the place of `map` wherever a collection may stand.
 */
export function mapExpressions<Kind extends Statement>(statement: Kind, map: Mapper, mapSource: Mapper = map): Kind {
  return { ...statement, ...mappedParts(statement, map, mapSource) };
}

function mappedParts(statement: Statement, map: Mapper, mapSource: Mapper): object {
  const optional = (expression?: Expression): Expression | undefined => expression && map(expression);
  const assignments = (list: readonly Assignment[]): Assignment[] =>
    list.map(({ variable, value }) => ({ variable, value: map(value) }));
  const subject = (graph: GraphSubject): GraphSubject =>
    graph.kind === 'graph'
      ? { ...graph, name: map(graph.name) }
      : {
          ...graph,
          collections: graph.collections.map((item) => ({ ...item, collection: mapSource(item.collection) })),
        };
  const options = 'options' in statement ? { options: optional(statement.options) } : {};

  switch (statement.kind) {
    case 'for':
      return { ...options, source: mapSource(statement.source), search: optional(statement.search) };
    case 'traversal':
    case 'pathSearch':
      return {
        ...options,
        depth: optional(statement.depth),
        start: map(statement.start),
        subject: subject(statement.subject),
        ...(statement.kind === 'traversal' ? { prune: optional(statement.prune) } : { target: map(statement.target) }),
      };
    case 'let':
    case 'destructure':
    case 'return':
      return { value: map(statement.value) };
    case 'subquery':
      return { guard: optional(statement.guard) };
    case 'filter':
      return { condition: map(statement.condition) };
    case 'sort':
      return { keys: statement.keys.map((key) => ({ value: map(key.value), direction: map(key.direction) })) };
    case 'limit':
      return { offset: optional(statement.offset), count: map(statement.count) };
    case 'collect':
      return {
        ...options,
        groups: assignments(statement.groups),
        aggregates: assignments(statement.aggregates),
        into: statement.into && { ...statement.into, value: optional(statement.into.value) },
      };
    case 'window':
      return {
        rangeValue: optional(statement.rangeValue),
        bounds: map(statement.bounds),
        aggregates: assignments(statement.aggregates),
      };
    case 'write':
      return {
        ...options,
        key: optional(statement.key),
        document: map(statement.document),
        collection: mapSource(statement.collection),
      };
    case 'upsert':
      return {
        ...options,
        insert: map(statement.insert),
        change: map(statement.change),
        collection: mapSource(statement.collection),
      };
  }
}

/** The statement's own expressions, without those in the statements of a subquery. */
export function expressionsOf(statement: Statement): Expression[] {
  const expressions: Expression[] = [];
  mappedParts(statement, collect, collect);
  return expressions;

  function collect(expression: Expression): Expression {
    expressions.push(expression);
    return expression;
  }
}

/** Whether the statement, or any statement inside it, passes the test. */
export function someStatement(statement: Statement, test: (statement: Statement) => boolean): boolean {
  if (test(statement)) return true;
  return statement.kind === 'subquery' && statement.statements.some((inner) => someStatement(inner, test));
}

export function isWrite(statement: Statement): boolean {
  return statement.kind === 'write' || statement.kind === 'upsert';
}

export function isLoop(statement: Statement): boolean {
  return statement.kind === 'for' || statement.kind === 'traversal' || statement.kind === 'pathSearch';
}

/** The variables that a checked statement reads, anywhere inside it. */
export function variablesRead(statement: Statement, found = new Set<Variable>()): Set<Variable> {
  for (const expression of expressionsOf(statement)) freeVariables(expression, found);
  if (statement.kind === 'upsert') found.add(statement.oldVariable);
  if (statement.kind === 'subquery') for (const inner of statement.statements) variablesRead(inner, found);
  return found;
}

/** The variables that a checked statement sets for the statements after it. */
export function variablesSet(statement: Statement): Variable[] {
  return candidatesSet(statement).filter((variable) => variable !== undefined);
}

function candidatesSet(statement: Statement): (Variable | undefined)[] {
  const assigned = (list: readonly Assignment[]): Variable[] => list.map(({ variable }) => variable);
  switch (statement.kind) {
    case 'for':
    case 'let':
    case 'subquery':
      return [statement.variable];
    case 'traversal':
      return [statement.vertex, statement.edge, statement.path];
    case 'pathSearch':
      return [statement.variable, statement.edge];
    case 'collect':
      return [...assigned([...statement.groups, ...statement.aggregates]), statement.count, statement.into?.variable];
    case 'window':
      return assigned(statement.aggregates);
    case 'write':
      return [statement.oldVariable, statement.newVariable];
    case 'upsert':
      return [statement.newVariable];
    default:
      return [];
  }
}

/** All the nodes of all the expressions, in subqueries too. */
export function everyNode(statements: readonly Statement[], found: Expression[] = []): Expression[] {
  const collect = (node: Expression): void => {
    found.push(node);
    childrenOf(node).forEach(collect);
  };
  for (const statement of statements) {
    expressionsOf(statement).forEach(collect);
    if (statement.kind === 'subquery') everyNode(statement.statements, found);
  }
  return found;
}
