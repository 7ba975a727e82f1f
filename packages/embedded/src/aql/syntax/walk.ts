import type { Value } from '../../values';
import type { Expression, Quantifier, Variable } from './ast';

type Mapper = (child: Expression) => Expression;

export function literal(value: Value): Expression {
  return { kind: 'literal', value };
}

export function reference(variable: Variable): Expression {
  return { kind: 'variable', variable };
}

export function not(operand: Expression): Expression {
  return { kind: 'unary', operator: '!', operand };
}

/** All the conditions joined by `AND`; `true` if there is none. */
export function conjunction([first = literal(true), ...rest]: readonly Expression[]): Expression {
  return rest.reduce((left, right) => ({ kind: 'logical', operator: 'AND', left, right }), first);
}

function mapQuantifier(quantifier: Quantifier, map: Mapper): Quantifier {
  if (quantifier.kind === 'atLeast') return { ...quantifier, count: map(quantifier.count) };
  if (quantifier.kind === 'between') return { ...quantifier, min: map(quantifier.min), max: map(quantifier.max) };
  return quantifier;
}

/** A copy of the node with each direct child replaced, in the order of the text. */
export function mapChildren(node: Expression, map: Mapper): Expression {
  const optional = (child?: Expression): Expression | undefined => child && map(child);
  switch (node.kind) {
    case 'literal':
    case 'variable':
    case 'collection':
    case 'name':
    case 'bind':
    case 'subquery':
      return node;
    case 'array':
      return { ...node, items: node.items.map((item) => map(item)) };
    case 'object':
      return {
        ...node,
        entries: node.entries.map(({ key, value }) => ({
          key: typeof key === 'string' ? key : map(key),
          value: map(value),
        })),
      };
    case 'attribute':
    case 'boundAttribute':
    case 'example':
      return { ...node, object: map(node.object) };
    case 'index':
      return { ...node, object: map(node.object), index: map(node.index) };
    case 'unary':
      return { ...node, operand: map(node.operand) };
    case 'arithmetic':
    case 'comparison':
    case 'logical':
      return { ...node, left: map(node.left), right: map(node.right) };
    case 'quantified':
      return { ...node, left: map(node.left), quantifier: mapQuantifier(node.quantifier, map), right: map(node.right) };
    case 'ternary':
      return {
        ...node,
        condition: map(node.condition),
        consequent: optional(node.consequent),
        alternative: map(node.alternative),
      };
    case 'range':
      return { ...node, from: map(node.from), to: map(node.to) };
    case 'call':
      return { ...node, args: node.args.map((argument) => map(argument)) };
    case 'expansion':
      return {
        ...node,
        source: map(node.source),
        filter: optional(node.filter),
        offset: optional(node.offset),
        count: optional(node.count),
        projection: map(node.projection),
      };
    case 'arrayTest':
      return {
        ...node,
        source: map(node.source),
        quantifier: mapQuantifier(node.quantifier, map),
        filter: optional(node.filter),
      };
  }
}

export function childrenOf(node: Expression): Expression[] {
  const children: Expression[] = [];
  mapChildren(node, (child) => (children.push(child), child));
  return children;
}

/** Whether the node or anything below it passes the test. */
export function someNode(node: Expression, test: (node: Expression) => boolean): boolean {
  return test(node) || childrenOf(node).some((child) => someNode(child, test));
}

export function usesVariable(node: Expression, variable: Variable): boolean {
  return someNode(node, (child) => child.kind === 'variable' && child.variable === variable);
}

/** The variables that the expression reads from its row: the elements of its own array operators are left out. */
export function freeVariables(node: Expression, found = new Set<Variable>()): Set<Variable> {
  if (node.kind === 'variable') found.add(node.variable);
  for (const child of childrenOf(node)) freeVariables(child, found);
  if (node.kind === 'expansion' || node.kind === 'arrayTest') found.delete(node.element);
  return found;
}

/** The operands of a chain of `AND`s or of `OR`s. */
export function operandsOf(node: Expression, operator: 'AND' | 'OR'): Expression[] {
  if (node.kind !== 'logical' || node.operator !== operator) return [node];
  return [...operandsOf(node.left, operator), ...operandsOf(node.right, operator)];
}

/** `['a', 'b']` for `variable.a.b`, `[]` for the variable itself, and undefined for anything else. */
export function attributePath(node: Expression, variable: Variable): string[] | undefined {
  if (node.kind === 'variable') return node.variable === variable ? [] : undefined;
  if (node.kind !== 'attribute') return undefined;
  const path = attributePath(node.object, variable);
  return path && [...path, node.name];
}
