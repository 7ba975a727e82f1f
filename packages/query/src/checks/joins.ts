import { type Class, type RelationInfo, schemaOf } from 'arango-ecto/schema';
import { junction, partsOf } from '../tree/create';
import type { BindingNode, ExprNode, JoinNode, QueryNode } from '../tree/nodes';
import { readsBinding, sameNode } from '../tree/walk';
import type { Check, CheckContext } from './check';
import { type CheckOptions, conditionOf, defineCheck, implies, isField, isOperation, start } from './inspect';

const labelOf = (join: JoinNode): string => join.bindings[0]!.label;

/** Refuses a join that nothing ties to the other bindings, since every row then meets every other. */
export function cartesianJoins(options: CheckOptions = {}): Check {
  return defineCheck('cartesianJoins', options, (query) => {
    const loose = query.joins.find((join) => {
      const others = query.bindings.filter((binding) => !join.bindings.includes(binding));
      const ties = (part: ExprNode): boolean => readsBinding(part, join.bindings) && readsBinding(part, others);
      return !readsBinding(join.source, others) && !implies(junction('and', [join.on, conditionOf(query)]), ties);
    });
    return (
      loose && {
        problem: `Nothing ties the join with ${labelOf(loose)} to the other rows, so each of them meets every one of its rows.`,
        better: `${start(query)}.join(${labelOf(loose)}, (row, other) => other.ownerId.eq(row.id))`,
      }
    );
  });
}

/** Refuses the same join twice, which multiplies the rows. */
export function duplicateJoins(options: CheckOptions = {}): Check {
  return defineCheck('duplicateJoins', options, (query) => {
    const twin = query.joins.find((join, at) => query.joins.slice(0, at).some((earlier) => sameNode(earlier, join)));
    return (
      twin && {
        problem: `The query joins ${labelOf(twin)} twice in the same way, which multiplies its rows.`,
        better: `${start(query)}.join(…).where((row, joined) => …), with one join whose binding later clauses share`,
      }
    );
  });
}

const MAY_HOLD_FOR_NULL = ['ne', 'notIn', 'isNull', 'isEmpty', 'not', 'hasAll', 'coalesce', 'ifElse'];

/** True for a condition that is false when the binding is null. */
function rejectsNull(part: ExprNode, binding: BindingNode): boolean {
  const isOwn = (node: ExprNode): boolean => node.kind === 'field' && node.binding === binding;
  if (part.kind !== 'operation') return isOwn(part);
  return !MAY_HOLD_FOR_NULL.includes(part.operator) && part.operands.some(isOwn);
}

/** Refuses a `where` that throws away the rows that a left join kept. */
export function leftJoinWherePredicates(options: CheckOptions = {}): Check {
  return defineCheck('leftJoinWherePredicates', options, (query) => {
    const undone = query.joins.find(
      (join) =>
        join.type === 'left' && implies(query.where, (part) => join.bindings.some((it) => rejectsNull(part, it))),
    );
    return (
      undone && {
        problem: `A where() on ${labelOf(undone)} drops the rows without a match, so the left join acts as an inner one.`,
        better: `${start(query)}.leftJoin(…, (row, joined) => and(…, condition)), or join() if that is what you mean`,
      }
    );
  });
}

/** The two fields that a relation sets equal: the owner's, and that of the class which a hand-made join would read. */
function joinedFields(relation: RelationInfo, joined: Class): [own: string, far: string] | undefined {
  const { collection } = schemaOf(joined);
  if (relation.kind === 'edge') {
    return collection === relation.edgeCollection
      ? ['_id', relation.direction === 'outbound' ? '_from' : '_to']
      : undefined;
  }
  if (relation.kind === 'end' || relation.targets[0]!.collection !== collection) return undefined;
  return relation.kind === 'has' ? ['id', relation.foreignKey.name] : [relation.foreignKey.name, 'id'];
}

function declaredRelation(query: QueryNode, join: JoinNode, { classesOf }: CheckContext): RelationInfo | undefined {
  const [joined] = join.source.kind === 'class' ? classesOf(join.bindings[0]!) : [];
  const equalities = partsOf('and', join.on).filter((part) => isOperation(part, 'eq'));
  for (const owner of joined ? query.bindings : []) {
    for (const relation of classesOf(owner).flatMap((target) => [...schemaOf(target).relations.values()])) {
      const fields = joinedFields(relation, joined!);
      const compares = ({ operands }: (typeof equalities)[number]): boolean =>
        operands.some((it) => isField(it, owner, fields![0])) &&
        operands.some((it) => isField(it, join.bindings[0]!, fields![1]));
      if (fields && equalities.some(compares)) return relation;
    }
  }
  return undefined;
}

/** Refuses a hand-made join where a relation is declared, whose `where` and target classes it would miss. */
export function manualJoinInsteadOfAssoc(options: CheckOptions = {}): Check {
  return defineCheck('manualJoinInsteadOfAssoc', options, (query, context) => {
    const relation = query.joins.map((join) => declaredRelation(query, join, context)).find(Boolean);
    return (
      relation && {
        problem: `The query joins by hand what ${relation.owner.name}.${relation.name} already declares.`,
        better: `${start(query)}.join('${relation.name}'${relation.kind === 'edge' ? ', { edge: true }' : ''})`,
      }
    );
  });
}
