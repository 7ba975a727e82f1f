import { findFunction } from '../../functions';
import { toBool, type Value } from '../../values';
import { Compiler } from '../execute/compiler';
import type { QueryContext } from '../execute/context';
import type { Expression } from '../syntax/ast';
import { childrenOf, freeVariables, literal, someNode } from '../syntax/walk';

/** Simplifies a node whose children are already as simple as can be. */
export function fold(node: Expression, context: QueryContext): Expression {
  if (node.kind === 'logical' && node.left.kind === 'literal') {
    return toBool(node.left.value) === (node.operator === 'AND') ? node.right : node.left;
  }
  if (node.kind === 'ternary' && node.condition.kind === 'literal') {
    return toBool(node.condition.value) ? (node.consequent ?? node.condition) : node.alternative;
  }
  // A range can be far larger than its text, and a loop or an IN never needs its elements.
  const isConstant =
    node.kind !== 'range' && !isVolatileCall(node) && childrenOf(node).every(({ kind }) => kind === 'literal');
  if (isConstant) return literal(evaluate(node, context));
  if (node.kind === 'index' && node.index.kind === 'literal' && isAttributeName(node.index.value)) {
    return { kind: 'attribute', object: node.object, name: node.index.value };
  }
  return node;
}

/** The value of an expression, if it is known before the query runs. */
export function constantValue(node: Expression, context: QueryContext): Value | undefined {
  if (node.kind === 'literal') return node.value;
  return freeVariables(node).size > 0 || someNode(node, isVolatileCall) ? undefined : evaluate(node, context);
}

export function isVolatileCall(node: Expression): boolean {
  if (node.kind !== 'call') return false;
  const definition = findFunction(node.name);
  return !definition?.deterministic || definition.needsDatabase;
}

/** A string that looks like a number can also be a position in an array. */
function isAttributeName(value: Value): value is string {
  return typeof value === 'string' && Number.isNaN(Number.parseInt(value, 10));
}

function evaluate(node: Expression, context: QueryContext): Value {
  return new Compiler(context).compile(node)([]);
}
