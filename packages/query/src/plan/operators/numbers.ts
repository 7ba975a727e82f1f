import type { OperationNode } from '../../tree/nodes';
import { binary, call } from '../aql';
import { planComparand, planExpr } from '../expressions';
import type { Scope } from '../plan';
import { FLOAT, INTEGER, kindOf, type Planned, requireKind, strictly, type ValueTyping } from '../typing';
import type { OperatorPlanner } from '.';

function planNumbers({ operator, operands }: OperationNode, scope: Scope): Planned[] {
  return operands.map((node, at) => {
    const isWhole = node.kind === 'value' && Number.isSafeInteger(node.value);
    const planned = at === 0 ? planExpr(node, scope) : planComparand(node, isWhole ? INTEGER : FLOAT, scope);
    requireKind(planned, ['integer', 'float'], operator);
    return planned;
  });
}

export function numberTyping(operands: readonly Planned[]): ValueTyping {
  return operands.every(({ typing }) => kindOf(typing) === 'integer') ? INTEGER : FLOAT;
}

function arithmetic(operator: '+' | '-' | '*' | '/' | '%'): OperatorPlanner {
  return (node, scope) => {
    const operands = planNumbers(node, scope);
    const result = strictly(operands, operator === '/' ? FLOAT : numberTyping(operands), (a, b) =>
      binary(a, operator, b),
    );
    // Dividing by zero gives null too, so the inputs alone do not tell whether there is a value.
    const divisor = node.operands[1]!;
    const isSafe = divisor.kind === 'value' && typeof divisor.value === 'number' && divisor.value !== 0;
    return (operator === '/' || operator === '%') && !isSafe ? { aql: result.aql, typing: result.typing } : result;
  };
}

function unary(name: string, typing?: ValueTyping): OperatorPlanner {
  return (node, scope) => {
    const operands = planNumbers(node, scope);
    return strictly(operands, typing ?? numberTyping(operands), (value) => call(name, value));
  };
}

export const numberOperators = {
  add: arithmetic('+'),
  sub: arithmetic('-'),
  mul: arithmetic('*'),
  div: arithmetic('/'),
  mod: arithmetic('%'),
  abs: unary('ABS'),
  round: unary('ROUND', INTEGER),
  floor: unary('FLOOR', INTEGER),
  ceil: unary('CEIL', INTEGER),
} satisfies Record<string, OperatorPlanner>;
