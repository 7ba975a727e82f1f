import { ArangoError, ErrorNum } from '../../errors';
import { isScorer, planSpecialIndex, planView, type Hit } from '../../search';
import type { CheckedQuery } from '../check/check';
import { limitOf } from '../check/bind';
import { optionsOf } from '../check/options';
import { Compiler, type Row } from '../execute/compiler';
import type { QueryContext } from '../execute/context';
import type { Call, Expression, ForStatement, Statement, TraversalStatement, Variable } from '../syntax/ast';
import { conjunction, operandsOf } from '../syntax/walk';
import { isLoop, isWrite, someStatement, variablesSet } from '../syntax/walk-statements';
import { chooseIndex, conditionsCovered } from './choose-index';
import { demandsOf } from './effects';
import { Liveness } from './liveness';
import { pathConditionOf } from './path-conditions';
import type { Plan, PlannedSearch, Step } from './plan';
import { rewrite } from './rewrite';
import { Rules } from './rules';

type Decisions = Omit<Step, 'id' | 'statement'>;

/** A statement among the others of its query or subquery. */
interface Place {
  readonly before: readonly Statement[];
  readonly after: readonly Statement[];
}

export function planQuery(query: CheckedQuery, context: QueryContext): Plan {
  return new Planner(query, context).plan();
}

class Planner {
  readonly #query: CheckedQuery;
  readonly #context: QueryContext;
  readonly #compiler: Compiler;
  readonly #rules: Rules;
  readonly #used = new Set<Variable>();
  readonly #searches: PlannedSearch[] = [];
  /** The statements, and the operands of filters, whose work an earlier loop does. */
  readonly #absorbed = new Set<Statement | Expression>();
  #hasView = false;
  /** A server's first node, which only starts the others, has the id 1. */
  #lastId = 1;

  constructor(query: CheckedQuery, context: QueryContext) {
    this.#query = query;
    this.#context = context;
    this.#compiler = new Compiler(context, (call) => this.#findHit(call));
    this.#rules = new Rules(context.options.optimizerRules);
  }

  plan(): Plan {
    const steps = this.#steps(rewrite(this.#query.statements, this.#rules), true);
    const variables = this.#query.variables.all;
    const rules = this.#rules.applied;
    const collections = this.#query.access.read;
    return {
      steps,
      variables,
      collections,
      rules,
      compiler: this.#compiler,
      used: this.#used,
      searches: this.#searches,
    };
  }

  #steps(statements: readonly Statement[], isOutermost: boolean): Step[] {
    const liveness = new Liveness(statements);
    for (const variable of liveness.read) this.#used.add(variable);
    const counted =
      isOutermost && this.#context.options.fullCount && statements.findLast(({ kind }) => kind === 'limit');

    return statements.flatMap((written, position) => {
      const statement = this.#remainderOf(written);
      if (!statement) return [];
      const step = { id: ++this.#lastId, statement };
      const place = (): Place => ({ before: statements.slice(0, position), after: statements.slice(position + 1) });
      switch (statement.kind) {
        case 'for':
          return { ...step, ...this.#planFor(statement, place()) };
        case 'traversal':
          return { ...step, ...this.#planTraversal(statement, place()) };
        case 'subquery':
          return { ...step, steps: this.#steps(statement.statements, false) };
        case 'sort':
          return { ...step, kept: liveness.across(position), rowsWanted: this.#rowsWanted(place(), counted) };
        case 'window':
          return { ...step, kept: liveness.across(position) };
        case 'limit': {
          if (statement === counted) return { ...step, drains: 'fullCount' };
          return place().before.some((earlier) => someStatement(earlier, isWrite))
            ? { ...step, drains: 'writes' }
            : step;
        }
        default:
          return step;
      }
    });
  }

  #remainderOf(statement: Statement): Statement | undefined {
    if (this.#absorbed.has(statement)) return undefined;
    if (statement.kind !== 'filter') return statement;
    const open = operandsOf(statement.condition, 'AND').filter((condition) => !this.#absorbed.has(condition));
    return open.length > 0 ? { ...statement, condition: conjunction(open) } : undefined;
  }

  #planFor(statement: ForStatement, { before, after }: Place): Decisions {
    const { source, variable, upsertLookup } = statement;
    if (source.kind !== 'collection') return {};
    const context = this.#context;
    const runsOnce = !before.some((earlier) => isLoop(earlier) || earlier.kind === 'collect');
    const host = { context, runsOnce, compile: (expression: Expression) => this.#compiler.compile(expression) };
    if (context.database.views.has(source.name)) {
      this.#hasView = true;
      return this.#useSearch(variable, planView(statement, host));
    }
    const special = upsertLookup ? undefined : planSpecialIndex(statement, after, host);
    if (special?.rules.every((rule) => this.#rules.allows(rule))) return this.#useSearch(variable, special);
    if (!this.#rules.allows('use-indexes')) return {};

    const demands = demandsOf(after);
    const sort = runsOnce && this.#rules.allows('use-index-for-sort') ? demands.sort : undefined;
    const access = chooseIndex({
      conditions: demands.conditions,
      sort,
      collection: context.database.collection(source.name),
      loop: { variable, unset: new Set([variable, ...after.flatMap(variablesSet)]) },
      options: optionsOf(statement),
      context,
    });
    if (!access) return {};

    this.#rules.apply('use-indexes');
    const covered = conditionsCovered(access);
    if (covered.length > 0 && this.#rules.apply('remove-filter-covered-by-index')) {
      for (const condition of covered) this.#absorbed.add(condition);
    }
    if (sort && access.order && this.#rules.apply('use-index-for-sort')) this.#absorbed.add(sort.statement);
    return { access };
  }

  #useSearch(document: Variable, source: PlannedSearch['source']): Decisions {
    const search = { source, document, hit: this.#query.variables.create() };
    this.#searches.push(search);
    for (const statement of source.absorbed) this.#absorbed.add(statement);
    for (const rule of source.rules) this.#rules.applied.add(rule);
    return { search };
  }

  #planTraversal(statement: TraversalStatement, { after }: Place): Decisions {
    if (!statement.path) return {};
    const loop = { variable: statement.path, unset: new Set([statement, ...after].flatMap(variablesSet)) };
    const pathConditions = demandsOf(after).conditions.flatMap(({ inlined }) => pathConditionOf(inlined, loop) ?? []);
    return pathConditions.length > 0 && this.#rules.apply('optimize-traversals') ? { pathConditions } : {};
  }

  #rowsWanted({ after: [next] }: Place, counted: Statement | false | undefined): number | undefined {
    if (next?.kind !== 'limit' || next === counted || !this.#rules.apply('sort-limit')) return undefined;
    return limitOf(next).offset + limitOf(next).count;
  }

  #findHit(call: Call): ((row: Row) => Hit) | undefined {
    const search = this.#searches.find(({ source }) => source.answers(call));
    if (search) return (row) => row[search.hit.slot] as unknown as Hit;
    if (!this.#hasView || !isScorer(call.name)) return undefined;
    const message = `the first argument of ${call.name}() must be the variable of a loop over a view`;
    throw new ArangoError(ErrorNum.QUERY_FUNCTION_ARGUMENT_TYPE_MISMATCH, message);
  }
}
