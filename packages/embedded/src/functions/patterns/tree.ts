import { ErrorNum } from '../../errors';
import { CallWarning } from '../definition';

export type CharacterTest = (codePoint: number) => boolean;
export type PositionTest = (text: string, index: number) => boolean;

/** A parsed regular expression. Flags are already worked into its tests. */
export type RegexNode =
  | { kind: 'character'; test: CharacterTest }
  | { kind: 'position'; test: PositionTest }
  | { kind: 'start' }
  | { kind: 'previousEnd' }
  | { kind: 'sequence'; items: RegexNode[] }
  | { kind: 'choice'; items: RegexNode[] }
  | { kind: 'repeat'; body: RegexNode; min: number; max: number; lazy: boolean }
  | { kind: 'capture'; body: RegexNode; group: number }
  | { kind: 'atomic'; body: RegexNode }
  | { kind: 'look'; body: RegexNode; behind: boolean; negated: boolean }
  | { kind: 'reference'; group: number; caseInsensitive: boolean };

export interface ParsedRegex {
  readonly root: RegexNode;
  /** The number of capturing groups, not counting the whole match. */
  readonly groupCount: number;
  readonly groupNames: ReadonlyMap<string, number>;
}

/** Warning 1543, to be thrown. */
export function invalidRegex(): CallWarning {
  return new CallWarning(ErrorNum.QUERY_INVALID_REGEX, 'invalid regex value');
}
