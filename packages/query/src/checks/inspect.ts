// Questions about a tree that several checks ask.
import { type Class, embeddedSchema, type FieldInfo, type SchemaInfo, schemaOf } from 'arango-ecto/schema';
import { junction, partsOf } from '../tree/create';
import type { BindingNode, ExprNode, FieldNode, OperationNode, Operator, PreloadNode, QueryNode } from '../tree/nodes';
import { nodesOf } from '../tree/walk';
import type { Check, CheckContext } from './check';

/** The option that every check takes. */
export interface CheckOptions {
  /** False turns the check off. */
  validate?: boolean;
}

export function defineCheck(name: string, { validate }: CheckOptions, run: Check['run']): Check {
  return { name, run: validate === false ? () => undefined : run };
}

export function isOperation<O extends Operator>(
  node: ExprNode | undefined,
  ...operators: O[]
): node is OperationNode & { operator: O } {
  return node?.kind === 'operation' && operators.includes(node.operator as O);
}

export function isField(node: ExprNode | undefined, binding: BindingNode, name: string): boolean {
  return node?.kind === 'field' && node.binding === binding && node.path.length === 1 && node.path[0] === name;
}

/** All that a query's rows must fulfil. */
export function conditionOf({ search, where, joins }: QueryNode): ExprNode {
  return junction('and', [search, where, ...joins.map((join) => (join.type === 'inner' ? join.on : undefined))]);
}

export function conjunctsOf(query: QueryNode): readonly ExprNode[] {
  return partsOf('and', conditionOf(query));
}

/** Every operation in the query's conditions, however deep. */
export function operationsOf({ search, where, having, joins }: QueryNode): OperationNode[] {
  return [search, where, having, ...joins.map((join) => join.on)]
    .flatMap(nodesOf)
    .filter((node) => node.kind === 'operation');
}

/** True if a row cannot fulfil `condition` without fulfilling a part that passes `test`. */
export function implies(condition: ExprNode | undefined, test: (part: ExprNode) => boolean): boolean {
  if (isOperation(condition, 'and', 'boost', 'withAnalyzer'))
    return condition.operands.some((part) => implies(part, test));
  if (isOperation(condition, 'or')) return condition.operands.every((part) => implies(part, test));
  return condition !== undefined && test(condition);
}

export function allPreloads(preloads: readonly PreloadNode[]): PreloadNode[] {
  return preloads.flatMap((preload) => [preload, ...allPreloads(preload.preloads)]);
}

export function storedFields(target: Class, names: readonly string[]): string[] {
  return names.filter((name) => schemaOf(target).fields.get(name)?.virtual === false);
}

export function fieldInfoOf(node: ExprNode | undefined, { classesOf }: CheckContext): FieldInfo | undefined {
  if (node?.kind !== 'field') return undefined;
  const follow = (target: Class): FieldInfo | undefined => {
    let schema: SchemaInfo | undefined = schemaOf(target);
    let field: FieldInfo | undefined;
    for (const name of node.path) {
      field = schema?.fields.get(name);
      schema = field && embeddedSchema(field.type);
    }
    return field;
  };
  return classesOf(node.binding).map(follow).find(Boolean);
}

/** How the better query starts. */
export function start({ from: { source } }: QueryNode): string {
  if (source.kind === 'name') return `from(${JSON.stringify(source.name)})`;
  return source.kind === 'class' ? `from(${source.class.name})` : 'query';
}

export function spell({ path }: FieldNode): string {
  return ['row', ...path].join('.');
}
