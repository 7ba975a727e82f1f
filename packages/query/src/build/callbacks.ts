// Runs the callbacks of a query, and notices an expression that one built and left out, as `a && b` does with `a`.
import { invalidQuery } from '../errors';
import type { BindingNode } from '../tree/nodes';

export interface Tracked {
  used: boolean;
}

/** Callbacks are synchronous, so one stack serves all queries. */
const built: Tracked[] = [];
const openBindings: (readonly BindingNode[])[] = [];
let drops = 0;

export function track(expression: Tracked): void {
  if (openBindings.length > 0) built.push(expression);
}

/** True while a callback that got one of these bindings is running. */
export function isOpen(bindings: readonly BindingNode[]): boolean {
  return openBindings.some((open) => open.some((binding) => bindings.includes(binding)));
}

/** Runs `work`, which calls a callback over `bindings` and takes the nodes from its result. */
export function inCallback<N>(bindings: readonly BindingNode[], work: () => N): N {
  const start = built.length;
  openBindings.push(bindings);
  try {
    const result = work();
    for (let at = start; at < built.length; at++) if (!built[at]!.used) drops++;
    return result;
  } finally {
    openBindings.pop();
    // Setting the length would free the list's room, only for the next callback to claim it again.
    while (built.length > start) built.pop();
  }
}

/** Grows whenever a callback leaves an expression out. Compare it before and after. */
export function dropCount(): number {
  return drops;
}

export function refuseAsPrimitive(): never {
  throw invalidQuery(
    'A query expression was used as a JavaScript value, but it has one only on the server. ' +
      'Use its methods, such as gt, add and concat, or the aql tag.',
  );
}
