export type { QueryOptions } from './execute/context';
export { parseQuery } from './parse-query';
export { RULE_NAMES } from './plan/rules';
export { prepareQuery, type PreparedQuery } from './prepared-query';
export type { QueryRun } from './query-run';
export { compileExpression, prepareStandalone, type StandaloneQuery } from './standalone';
