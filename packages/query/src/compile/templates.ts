// A program runs a few reads again and again with new values, so each is planned and spelled only once.
import type { Class } from 'arango-ecto/schema';
import type { QueryNode } from '../tree/nodes';
import type { Outline } from './outline';
import { type Compiled, fillPlaceholders } from './statement';

/** Marks are followed one by one, since joining them into a key costs about as much as spelling the query. */
interface Branch {
  readonly next: Map<unknown, Branch>;
  template: Compiled | undefined;
}

/** Filters made from requests can have any number of outlines, so a class that has too many starts over. */
const MAX_BRANCHES = 5000;

const kept = new WeakMap<Class, { root: Branch; size: number }>();

const newBranch = (): Branch => ({ next: new Map(), template: undefined });

function branchOf({ target, marks }: Outline): Branch {
  let templates = kept.get(target);
  if (!templates || templates.size > MAX_BRANCHES) kept.set(target, (templates = { root: newBranch(), size: 0 }));
  let branch = templates.root;
  for (const mark of marks) {
    let next = branch.next.get(mark);
    if (!next) {
      branch.next.set(mark, (next = newBranch()));
      templates.size++;
    }
    branch = next;
  }
  return branch;
}

/** The statement of an outline, which `compile` makes the first time. The values are cast and checked every time. */
export function fromTemplate(outline: Outline, compile: (tree: QueryNode) => Compiled): Compiled {
  const template = (branchOf(outline).template ??= compile(outline.withPlaceholders()));
  // A statement with no placeholders comes back as it is, and the caller may change its bindVars.
  if (outline.values.length === 0) return { ...template, bindVars: { ...template.bindVars } };
  return fillPlaceholders(template, outline.values);
}
