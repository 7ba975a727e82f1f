import type { Expression, ForStatement, Statement, StatementOf, Variable } from '../../aql/syntax/ast';
import { freeVariables, operandsOf } from '../../aql/syntax/walk';
import type { Collection, Index } from '../../storage';
import { isRandom } from '../conditions/target';
import { DefinitionReader } from '../definition-reader';

export function loopOptions({ options }: ForStatement): DefinitionReader {
  return new DefinitionReader(options?.kind === 'literal' ? options.value : {}, 'OPTIONS');
}

export function sourceName({ source }: ForStatement): string {
  return source.kind === 'collection' ? source.name : '';
}

/** A loop over a collection, with the `LET`s and `FILTER`s straight after it, whose work an index could take over. */
export class CollectionLoop {
  readonly variable: Variable;
  readonly options: DefinitionReader;
  /** The operands of the `AND`s of those filters. */
  readonly conditions: readonly Expression[];
  /** The sort that follows them, if any. */
  readonly sort: StatementOf<'sort'> | undefined;
  readonly filterCount: number;
  /** The indexes that `indexHint` names, in its order. */
  readonly hinted: readonly Index[];
  readonly #isHintForced: boolean;
  readonly #allowed: readonly Index[];
  readonly #definitions = new Map<Variable, Expression>();

  constructor(
    readonly collection: Collection,
    statement: ForStatement,
    readonly following: readonly Statement[],
  ) {
    const end = following.findIndex(({ kind }) => kind !== 'let' && kind !== 'filter');
    const ending = following[end];
    const leading = end < 0 ? following : following.slice(0, end);
    this.variable = statement.variable;
    this.options = loopOptions(statement);
    this.sort = ending?.kind === 'sort' ? ending : undefined;
    const filters = leading.filter((next) => next.kind === 'filter');
    this.filterCount = filters.length;
    this.conditions = filters.flatMap(({ condition }) => operandsOf(condition, 'AND'));
    for (const next of leading) {
      if (next.kind === 'let') this.#definitions.set(next.variable, next.value);
    }
    const hints = [this.options.get('indexHint')].flat();
    this.#allowed = this.options.get('disableIndex') === true ? [] : collection.indexes;
    this.hinted = hints.flatMap((hint) => this.#allowed.filter(({ name }) => name === hint));
    this.#isHintForced = this.options.get('forceIndexHint') === true && hints[0] !== null;
  }

  /** The variables that get their values inside the loop. */
  get innerVariables(): Variable[] {
    return [this.variable, ...this.#definitions.keys()];
  }

  /** The indexes that the hints leave to choose from, the hinted ones first. */
  get indexes(): readonly Index[] {
    return this.#isHintForced ? this.hinted : [...this.hinted, ...this.#allowed];
  }

  /** What an expression stands for, if it is a variable of one of the `LET`s. */
  resolve(node: Expression): Expression {
    const definition = node.kind === 'variable' ? this.#definitions.get(node.variable) : undefined;
    return definition ? this.resolve(definition) : node;
  }

  /** Whether an expression can be evaluated once, before the loop begins. */
  isOuter(node: Expression): boolean {
    const used = freeVariables(node);
    return !this.innerVariables.some((variable) => used.has(variable)) && !isRandom(node);
  }
}

/** Whether a sort key, after checking, is ascending. */
export function isAscending({ direction }: StatementOf<'sort'>['keys'][number]): boolean {
  return direction.kind === 'literal' && direction.value === true;
}
