import { ArangoError, ErrorNum } from '../../errors';
import { findFunction } from '../../functions';
import { isObject, type Value, type ValueObject } from '../../values';
import type { QueryContext } from '../execute/context';
import type { Call, Expression, ExpressionOf, ObjectEntry, Variable } from '../syntax/ast';
import { childrenOf, conjunction, literal, mapChildren, reference } from '../syntax/walk';
import type { CollectionAccess } from './access';
import { bindTypeError, parseError } from './errors';
import { fold } from './fold';

/** What the second pass of the checker works with. */
export interface Binding {
  readonly context: QueryContext;
  readonly access: CollectionAccess;
  readonly bindVars: ValueObject;
  /** In a query that is prepared once and run many times, the variables that stand in for bind parameters. */
  readonly parameters?: ReadonlyMap<string, Variable>;
  /** The variables that a `LET` has set to a constant. */
  readonly constants: Map<Variable, Expression>;
}

/** Puts in bind parameters and constants, and folds what can be computed now. A collection is no value. */
export function bindValue(node: Expression, binding: Binding): Expression {
  return asValue(bindSource(node, binding), binding);
}

/** As `bindValue`, for a place where a collection may stand. The caller reports that collection's use. */
export function bindSource(node: Expression, binding: Binding): Expression {
  switch (node.kind) {
    case 'literal':
    case 'collection':
      return node;
    case 'bind':
      return bindParameter(node.name, binding);
    case 'variable':
      return binding.constants.get(node.variable) ?? node;
    case 'boundAttribute':
      return bindAttribute(node, binding);
    case 'example':
      return conjunction(matchExample(reference(node.candidate), node.object, binding));
    case 'call':
      return bindCall(node, binding);
    default:
      return fold(
        mapChildren(node, (child) => bindValue(child, binding)),
        binding.context,
      );
  }
}

function asValue(node: Expression, { access }: Binding): Expression {
  if (node.kind !== 'collection') return node;
  access.use(node.name);
  const message = `collection '${node.name}' used as expression operand`;
  throw new ArangoError(ErrorNum.QUERY_COLLECTION_USED_IN_EXPRESSION, message);
}

function bindParameter(name: string, { bindVars, parameters }: Binding): Expression {
  const variable = parameters?.get(name);
  if (variable) return reference(variable);
  const value = bindVars[name] as Value;
  if (!name.startsWith('@')) return literal(value);
  if (typeof value !== 'string' || value === '') throw bindTypeError(name);
  return { kind: 'collection', name: value };
}

function bindAttribute({ object, parameter }: ExpressionOf<'boundAttribute'>, binding: Binding): Expression {
  const base = bindValue(object, binding);
  const bound = bindParameter(parameter, binding);
  if (bound.kind !== 'literal') return { kind: 'index', object: base, index: bound };
  const path = Array.isArray(bound.value) ? bound.value : [bound.value];
  if (path.length === 0 || bound.value === '') throw bindTypeError(parameter);
  return path.reduce<Expression>((parent, name) => {
    if (typeof name !== 'string') throw bindTypeError(parameter);
    return fold({ kind: 'attribute', object: parent, name }, binding.context);
  }, base);
}

function bindCall(call: Call, binding: Binding): Expression {
  const definition = findFunction(call.name);
  if (!definition) throw new ArangoError(ErrorNum.QUERY_FUNCTION_NOT_FOUND, `user function '${call.name}()' not found`);
  if (definition.readsDocuments) binding.access.useAny(`function ${definition.name}`);
  // A server reads the clock once, when it plans the query.
  if (definition.name === 'DATE_NOW' && !binding.parameters) return literal(Date.now());

  const counts = call.name === 'LENGTH' || call.name === 'COUNT';
  const args = call.args.map((argument, position) => {
    const bound = bindSource(argument, binding);
    if (bound.kind !== 'collection' || position > 0 || !(definition.takesCollection || counts)) {
      return asValue(bound, binding);
    }
    binding.access.use(bound.name);
    return bound;
  });
  const name = counts && args[0]?.kind === 'collection' ? 'COLLECTION_COUNT' : call.name;
  return fold({ kind: 'call', name, args }, binding.context);
}

/** The equalities that a search object stands for. Like a server, it matches nested objects attribute by attribute. */
function matchExample(subject: Expression, example: Expression, binding: Binding): Expression[] {
  const entries = entriesOf(example, binding);
  if (!entries) throw parseError('expecting object literal with literal attribute names in example');
  return entries.flatMap(({ key, value }) => {
    if (typeof key !== 'string') throw parseError('expecting object literal with literal attribute names in example');
    const left: Expression = { kind: 'attribute', object: subject, name: key };
    if (entriesOf(value, binding)?.length) return matchExample(left, value, binding);
    return [{ kind: 'comparison', operator: '==', left, right: bindValue(value, binding) }];
  });
}

function entriesOf(node: Expression, binding: Binding): readonly ObjectEntry[] | undefined {
  if (node.kind === 'object') return node.entries;
  const bound = childrenOf(node).length === 0 ? bindSource(node, binding) : node;
  if (bound.kind !== 'literal' || !isObject(bound.value)) return undefined;
  return Object.entries(bound.value).map(([key, value]) => ({ key, value: literal(value) }));
}
