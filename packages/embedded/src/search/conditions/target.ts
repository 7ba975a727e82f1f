import type { Expression, Variable } from '../../aql/syntax/ast';
import { attributePath, someNode, usesVariable } from '../../aql/syntax/walk';
import { badParameter, ErrorNum } from '../../errors';
import type { Analyzer } from '../analyzers/analyzer';
import { IDENTITY } from '../analyzers/built-in';
import type { Filter } from '../matching/matcher';
import type { Evaluate, PlanHost, Row } from '../source';
import { fieldName, ruleAt, type FieldRule, type Path } from '../store/field-rule';

/** Evaluates a condition's arguments for a row. `analyzer` is the one that an enclosing `ANALYZER()` has set. */
export type Condition = (row: Row, analyzer: Analyzer | undefined) => Filter;

/** What a condition is compiled against. */
export interface Subject {
  readonly host: PlanHost;
  /** The document or, in a nested search, `CURRENT`. */
  readonly variable: Variable;
  /** The variables that stand for indexed data, and so have no value while the arguments are evaluated. */
  readonly indexed: readonly Variable[];
  /** Of inverted indexes, whose fields each have one analyzer. It need not be named in the query. */
  readonly rules?: readonly FieldRule[];
  /** Set for a `FILTER`, which can only use the fields that the index declares, spelt as there. */
  readonly declaredFields?: ReadonlySet<string>;
  /** Where `variable` is found, if nested, in the notation of `declaredFields`. */
  readonly prefix: string;
}

/** The attribute that a condition is about. */
export interface Target {
  readonly name: string;
  readonly analyzer: Analyzer;
  /** Whether a document without the attribute counts as null. */
  readonly absentIsNull: boolean;
}

export interface TargetReference {
  /** The steps, if none of them depends on the row. */
  readonly path?: Path;
  /** The name with `[*]`, as a definition has it. */
  readonly spelling: string;
  resolve(row: Row, analyzer: Analyzer | undefined): Target;
}

/** Whether it would differ from one document to the next, and so cannot be evaluated once for a whole look-up. */
export function isRandom(expression: Expression): boolean {
  return someNode(expression, (node) => node.kind === 'call' && ['RAND', 'RANDOM_TOKEN', 'UUID'].includes(node.name));
}

/** Compiles an expression that is the same for all documents; gives undefined for any other. */
export function compileValue(expression: Expression, subject: Subject): Evaluate | undefined {
  if (subject.indexed.some((variable) => usesVariable(expression, variable)) || isRandom(expression)) return undefined;
  return subject.host.compile(expression);
}

/** As `compileValue` for several, if all of them qualify. */
export function compileValues(expressions: readonly Expression[], subject: Subject): Evaluate | undefined {
  return compileValue({ kind: 'array', items: expressions }, subject);
}

const EXPANSION = Symbol('[*]');
type Step = string | number | Evaluate | typeof EXPANSION;

function stepsOf(node: Expression, subject: Subject): Step[] | undefined {
  if (node.kind === 'variable') return node.variable === subject.variable ? [] : undefined;
  if (node.kind === 'expansion') {
    const isPlain = subject.declaredFields && node.levels === 1 && !node.filter && !node.count;
    const [head, tail] = [stepsOf(node.source, subject), attributePath(node.projection, node.element)];
    return isPlain && head && tail ? [...head, EXPANSION, ...tail] : undefined;
  }
  if (node.kind !== 'attribute' && node.kind !== 'index') return undefined;
  const head = stepsOf(node.object, subject);
  const step = head && (node.kind === 'attribute' ? node.name : indexStep(node.index, subject));
  return head && step !== undefined ? [...head, step] : undefined;
}

function indexStep(index: Expression, subject: Subject): Step | undefined {
  return index.kind === 'literal' && typeof index.value === 'number'
    ? Math.trunc(index.value)
    : compileValue(index, subject);
}

function evaluateStep(step: Evaluate, row: Row): string | number {
  const value = step(row);
  if (typeof value === 'string') return value;
  if (typeof value === 'number') return Math.trunc(value);
  throw badParameter('an attribute in a search condition must be named by a string or a number');
}

/** Compiles an attribute path of the subject; gives undefined for any other expression. */
export function compileTarget(node: Expression | undefined, subject: Subject): TargetReference | undefined {
  const written = node && stepsOf(node, subject);
  if (!written?.length) return undefined;
  const steps = written.filter((step) => step !== EXPANSION);
  const isFixed = (step: Step): step is string | number => typeof step !== 'function';
  const path = steps.every(isFixed) ? steps : undefined;
  const spelt = fieldName(written.map((step) => (step === EXPANSION ? '[*]' : String(step))));
  const spelling = subject.prefix + spelt.replace('.[*]', '[*]');
  if (subject.declaredFields && !(path && subject.declaredFields.has(spelling))) return undefined;
  return {
    path,
    spelling,
    resolve(row, analyzer) {
      const resolved = path ?? steps.map((step) => (isFixed(step) ? step : evaluateStep(step, row)));
      let chosen: Analyzer | undefined;
      return {
        name: fieldName(resolved),
        // Chosen late: a comparison with a number has no use for it, and must not warn of a mismatch.
        get analyzer() {
          return (chosen ??= analyzerFor(resolved, analyzer, subject));
        },
        absentIsNull: subject.declaredFields !== undefined,
      };
    },
  };
}

function analyzerFor(path: Path, requested: Analyzer | undefined, { rules = [], host }: Subject): Analyzer {
  const own = rules.map((rule) => ruleAt(rule, path)).find((rule) => rule?.indexesScalars)?.analyzers[0];
  if (own && requested && own.name !== requested.name) {
    const message = `Context analyzer '${requested.name}' doesn't match field '${fieldName(path)}' analyzer '${own.name}'`;
    host.context.warn(ErrorNum.BAD_PARAMETER, message);
  }
  return own ?? requested ?? IDENTITY;
}
