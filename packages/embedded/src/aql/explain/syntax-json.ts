import { isObject, type Value, type ValueObject } from '../../values';
import type { Expression, Statement, Variable } from '../syntax/ast';
import { childrenOf } from '../syntax/walk';
import { expressionsOf, variablesSet } from '../syntax/walk-statements';

/** The server's names for the nodes of operators. */
const OPERATOR_NAMES: Record<string, string> = {
  '+': 'plus',
  '-': 'minus',
  '*': 'times',
  '/': 'division',
  '%': 'modulus',
  '!': 'not',
  AND: 'logical and',
  OR: 'logical or',
};

export function variableJson({ slot, name }: Variable): ValueObject {
  return { id: slot, name };
}

function valueJson(value: Value): ValueObject {
  if (Array.isArray(value)) return { type: 'array', subNodes: value.map(valueJson) };
  if (!isObject(value)) return { type: 'value', value };
  const subNodes = Object.entries(value).map(([name, member]) => ({
    type: 'object element',
    name,
    subNodes: [valueJson(member)],
  }));
  return { type: 'object', subNodes };
}

/** An expression in the server's notation of `type` and `subNodes`. */
export function expressionJson(node: Expression): ValueObject {
  const branch = (type: string, attributes?: ValueObject): ValueObject => ({
    type,
    ...attributes,
    subNodes: childrenOf(node).map(expressionJson),
  });
  switch (node.kind) {
    case 'literal':
      return valueJson(node.value);
    case 'variable':
      return { type: 'reference', ...variableJson(node.variable) };
    case 'collection':
      return { type: 'collection', name: node.name };
    case 'bind':
      return { type: node.name.startsWith('@') ? 'datasource parameter' : 'parameter', name: node.name };
    case 'attribute':
      return branch('attribute access', { name: node.name });
    case 'boundAttribute':
      return {
        type: 'bound attribute access',
        subNodes: [expressionJson(node.object), { type: 'parameter', name: node.parameter }],
      };
    case 'index':
      return branch('indexed access');
    case 'object':
      return { type: 'object', subNodes: node.entries.map(({ key, value }) => entryJson(key, value)) };
    case 'unary':
      return branch(`unary ${OPERATOR_NAMES[node.operator]}`);
    case 'arithmetic':
    case 'logical':
      return branch(OPERATOR_NAMES[node.operator]!);
    case 'comparison':
      return branch(`compare ${node.operator.toLowerCase()}`);
    case 'quantified':
      return branch(`array compare ${node.operator.toLowerCase()}`, { quantifier: node.quantifier.kind });
    case 'call':
      return {
        type: node.name.includes('::') ? 'user function call' : 'function call',
        name: node.name,
        subNodes: [branch('array')],
      };
    case 'expansion':
      return branch('expansion', { levels: node.levels, booleanize: false });
    case 'arrayTest':
      return branch('expansion', { levels: 1, booleanize: true });
    default:
      return branch(node.kind);
  }
}

function entryJson(key: string | Expression, value: Expression): ValueObject {
  return typeof key === 'string'
    ? { type: 'object element', name: key, subNodes: [expressionJson(value)] }
    : { type: 'calculated object element', subNodes: [expressionJson(key), expressionJson(value)] };
}

/** A statement: the variables that it declares, and then its expressions. */
export function statementJson(statement: Statement): ValueObject {
  const declared = variablesSet(statement).map((variable) => ({ type: 'variable', ...variableJson(variable) }));
  const parts =
    statement.kind === 'subquery'
      ? [{ type: 'subquery', subNodes: statement.statements.map(statementJson) }]
      : expressionsOf(statement).map(expressionJson);
  return { type: statementType(statement), subNodes: [...declared, ...parts] };
}

function statementType(statement: Statement): string {
  switch (statement.kind) {
    case 'subquery':
      return 'let';
    case 'write':
      return statement.operation.toLowerCase();
    case 'pathSearch':
      return statement.type === 'SHORTEST_PATH' ? 'shortest path' : 'enumerate paths';
    default:
      return statement.kind;
  }
}
