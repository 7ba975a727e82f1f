export { startFaultProxy, type FaultProxy } from './fault-proxy';
export type { FaultRule } from './fault-rules';
export type { Fault, ProxiedRequest } from './faults';
