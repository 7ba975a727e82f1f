import { getAttribute, getPath, toBool, type Value, type ValueObject } from '../../values';
import { depthOf } from '../check/bind-graph';
import { optionsOf } from '../check/options';
import type { Compiler, Row } from '../execute/compiler';
import { COMPARISONS } from '../execute/operators';
import { expandRows, PAUSE, ROW, type Stage } from '../execute/stage';
import type { PathCondition } from '../plan/path-conditions';
import type { Plan, Step } from '../plan/plan';
import type { PathSearchStatement, TraversalStatement, Variable } from '../syntax/ast';
import { GraphReader } from './graph-reader';
import { readTraversalOptions, readWeights } from './options';
import { startAt, stepsOf, type Path, type Search } from './path';
import { allShortestPaths, pathsWithin, shortestPath, shortestPathsInOrder, type Route } from './path-searches';
import { traverse } from './traverse';

type Output = readonly [Variable | undefined, (path: Path) => Value];

/** Sets those variables of a loop that the query reads. */
function outputSetter(outputs: readonly Output[], { used }: Plan): (path: Path, row: Row) => void {
  const needed = outputs.filter(([variable]) => variable && used.has(variable));
  return (path, row) => {
    for (const [variable, valueOf] of needed) row[variable!.slot] = valueOf(path);
  };
}

function listsOf(steps: readonly Path[], graph: GraphReader): ValueObject {
  return { vertices: steps.map((step) => graph.vertexOf(step)), edges: steps.slice(1).map(({ edge }) => edge) };
}

/** Evaluates the operands for one row, and gives the test for the last step of a path. */
function compileConditions(
  conditions: readonly PathCondition[],
  graph: GraphReader,
  compiler: Compiler,
): (row: Row) => (path: Path) => boolean {
  const evaluators = conditions.map(({ operand }) => compiler.compile(operand));
  return (row) => {
    const operands = evaluators.map((evaluate) => evaluate(row));
    return (path) =>
      conditions.every(({ list, position, attribute, operator, expected }, at) => {
        const last = list === 'edges' ? path.depth - 1 : path.depth;
        if (last < 0 || (position ?? last) !== last) return true;
        const value = getPath(list === 'edges' ? path.edge : graph.vertexOf(path), attribute);
        return COMPARISONS[operator](value, operands[at] as Value) === expected;
      });
  };
}

export function traversalStage({ statement, pathConditions = [] }: Step<TraversalStatement>, plan: Plan): Stage {
  const { compiler } = plan;
  const { context } = compiler;
  const graph = new GraphReader(statement, plan.collections, context);
  const options = readTraversalOptions(optionsOf(statement));
  const weigh = readWeights(options.order === 'weighted' ? optionsOf(statement) : {});
  const [min, max] = depthOf(statement);
  const start = compiler.compile(statement.start);
  const prune = statement.prune && compiler.compile(statement.prune);
  const conditionsFor = compileConditions(pathConditions, graph, compiler);
  const pathValue = (steps: Path[]): Value => ({
    ...listsOf(steps, graph),
    weights: steps.map(({ weight }) => weight),
  });
  const setOutputs = outputSetter(
    [
      [statement.vertex, (path) => graph.vertexOf(path)],
      [statement.edge, ({ edge }) => edge],
      [statement.path, (path) => pathValue(stepsOf(path))],
    ],
    plan,
  );

  return expandRows(function* (row) {
    const id = graph.idOf(start(row));
    if (id === undefined) return;
    const memory = context.memory.open();
    let isPruned = false;
    const continues = ({ depth }: Path): boolean => depth < max && !isPruned;
    try {
      for (const path of traverse(startAt(id), {
        ...options,
        graph,
        memory,
        weigh,
        continues,
        admits: conditionsFor(row),
      })) {
        if (context.pacer.due()) yield PAUSE;
        if (!path || (path.depth < min && !prune)) continue;
        setOutputs(path, row);
        isPruned = prune !== undefined && toBool(prune(row));
        if (path.depth >= min) yield ROW;
      }
    } finally {
      memory.release();
    }
  });
}

function searchOf(statement: PathSearchStatement, route: Route): Search {
  switch (statement.type) {
    case 'SHORTEST_PATH':
      return shortestPath(route);
    case 'K_SHORTEST_PATHS':
      return shortestPathsInOrder(route);
    case 'ALL_SHORTEST_PATHS':
      return allShortestPaths(route);
    case 'K_PATHS':
      return pathsWithin(route, ...depthOf(statement));
  }
}

export function pathSearchStage({ statement }: Step<PathSearchStatement>, plan: Plan): Stage {
  const { compiler } = plan;
  const { context } = compiler;
  const { type } = statement;
  const graph = new GraphReader(statement, plan.collections, context);
  const options = optionsOf(statement);
  const weights = readWeights(options);
  const weigh = getAttribute(options, 'weightAttribute') ? weights : undefined;
  const ends = [compiler.compile(statement.start), compiler.compile(statement.target)];
  const valueOf = (path: Path): Value => {
    if (type === 'SHORTEST_PATH') return graph.vertexOf(path);
    return { ...listsOf(stepsOf(path), graph), ...(type === 'K_SHORTEST_PATHS' && { weight: path.weight }) };
  };
  const setOutputs = outputSetter(
    [
      [statement.variable, valueOf],
      [statement.edge, ({ edge }) => edge],
    ],
    plan,
  );

  return expandRows(function* (row) {
    const [start, target] = ends.map((end) => graph.idOf(end(row)));
    if (start === undefined || target === undefined || (start === target && !graph.exists(start))) return;
    const memory = context.memory.open();
    try {
      for (const path of searchOf(statement, {
        graph,
        start: startAt(start),
        target,
        weigh,
        memory,
        budget: context.memory,
      })) {
        if (context.pacer.due()) yield PAUSE;
        if (!path) continue;
        for (const result of type === 'SHORTEST_PATH' ? stepsOf(path) : [path]) {
          setOutputs(result, row);
          yield ROW;
        }
      }
    } finally {
      memory.release();
    }
  });
}
