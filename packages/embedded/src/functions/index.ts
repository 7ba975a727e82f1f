export type { CallContext, FunctionDefinition } from './definition';
export { findFunction, resolveFunction } from './registry';
