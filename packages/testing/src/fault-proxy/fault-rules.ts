import { AVAILABILITY_PATH, checkFault, type Fault, type ProxiedRequest } from './faults';

/** Which requests a fault strikes. */
export interface FaultRule {
  /** 1 by default; `Infinity` until it is removed. */
  times?: number;
  method?: string;
  /** A part of the path, or a pattern for it. */
  path?: string | RegExp;
  when?: (request: ProxiedRequest) => boolean;
}

interface ActiveRule extends FaultRule {
  fault: Fault;
  times: number;
}

/** The faults that are waiting for a request, in the order in which they were added. */
export class FaultRules {
  readonly #rules = new Set<ActiveRule>();

  add(fault: Fault, { times = 1, ...filters }: FaultRule): () => void {
    checkFault(fault);
    const rule = { ...filters, fault, times };
    if (times > 0) this.#rules.add(rule);
    return () => void this.#rules.delete(rule);
  }

  clear(): void {
    this.#rules.clear();
  }

  take(request: ProxiedRequest): Fault | undefined {
    for (const rule of this.#rules) {
      if (!strikes(rule, request)) continue;
      if (--rule.times <= 0) this.#rules.delete(rule);
      return rule.fault;
    }
    return undefined;
  }
}

function strikes({ method, path, when, times }: ActiveRule, request: ProxiedRequest): boolean {
  if (method !== undefined && method.toUpperCase() !== request.method) return false;
  if (path === undefined) {
    // A counted fault is meant for the test's own calls, so the driver's checks must not use it up.
    if (times !== Infinity && request.path.endsWith(AVAILABILITY_PATH)) return false;
  } else if (typeof path === 'string' ? !request.path.includes(path) : request.path.search(path) < 0) {
    return false;
  }
  return when?.(request) ?? true;
}
