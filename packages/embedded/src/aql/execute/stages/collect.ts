import { hashKey, type Value } from '../../../values';
import type { Plan, Step } from '../../plan/plan';
import type { Assignment, Call, CollectStatement, Expression, Variable } from '../../syntax/ast';
import { literal } from '../../syntax/walk';
import { findAggregator, type Aggregate, type Aggregator } from '../aggregators';
import type { Compiler, Evaluate } from '../compiler';
import { CELL_BYTES } from '../memory';
import { consume, PAUSE, ROW, type Stage } from '../stage';
import { compareKeys } from './sort';

export interface CompiledAggregate {
  readonly slot: number;
  readonly aggregator: Aggregator;
  readonly input: Evaluate;
}

interface Group {
  readonly keys: readonly Value[];
  readonly aggregates: readonly Aggregate[];
}

export function compileAggregate({ variable, value }: Assignment, compiler: Compiler): CompiledAggregate {
  const { name, args } = value as Call;
  return { slot: variable.slot, aggregator: findAggregator(name)!, input: compiler.compile(args[0]!) };
}

/** `WITH COUNT INTO` and `INTO` are aggregates by another spelling. */
function aggregatesOf({ aggregates, count, into }: CollectStatement, used: ReadonlySet<Variable>): Assignment[] {
  const aggregate = (variable: Variable, name: string, input: Expression): Assignment => ({
    variable,
    value: { kind: 'call', name, args: [input] },
  });
  return [
    ...aggregates,
    ...(count ? [aggregate(count, 'COUNT', literal(null))] : []),
    ...(into?.value && used.has(into.variable) ? [aggregate(into.variable, 'PUSH', into.value)] : []),
  ];
}

/** Both of a server's methods, `hash` and `sorted`, give the groups in the order of their keys. */
export function collectStage({ statement }: Step<CollectStatement>, { compiler, used }: Plan): Stage {
  const { memory, pacer } = compiler.context;
  const groupKeys = statement.groups.map(({ value }) => compiler.compile(value));
  const compiled = aggregatesOf(statement, used).map((aggregate) => compileAggregate(aggregate, compiler));

  return function* (input, row) {
    const account = memory.open();
    const groups = new Map<string, Group>();
    const groupOf = (keys: Value[]): Group => {
      const hash = hashKey(keys);
      let group = groups.get(hash);
      if (!group) {
        account.charge(memory.sizeOf(keys) + hash.length + 8 * CELL_BYTES * compiled.length);
        group = { keys, aggregates: compiled.map(({ aggregator }) => aggregator.start(account)) };
        groups.set(hash, group);
      }
      return group;
    };
    try {
      // Without keys there is one group, even of no rows.
      const onlyGroup = groupKeys.length === 0 ? groupOf([]) : undefined;
      yield* consume(input, () => {
        const group = onlyGroup ?? groupOf(groupKeys.map((evaluate) => evaluate(row)));
        group.aggregates.forEach((aggregate, position) => aggregate.add(compiled[position]!.input(row)));
      });
      for (const { keys, aggregates } of [...groups.values()].sort((left, right) =>
        compareKeys(left.keys, right.keys),
      )) {
        if (pacer.due()) yield PAUSE;
        statement.groups.forEach(({ variable }, position) => (row[variable.slot] = keys[position] as Value));
        compiled.forEach(({ slot }, position) => (row[slot] = aggregates[position]!.result()));
        yield ROW;
      }
    } finally {
      account.release();
    }
  };
}
