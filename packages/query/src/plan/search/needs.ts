// Which of a field's analyzers each kind of search takes. One that is known only by name is trusted.
import type { AnalyzerUse } from 'arango-ecto/schema';
import { kindOf, type Typing } from '../typing';
import type { Need } from './fields';

const IDENTITY: AnalyzerUse = { name: 'identity', type: 'identity' };

export const isIdentity = ({ name, type }: AnalyzerUse): boolean => name === 'identity' || type === 'identity';
export const splitsWords = ({ type }: AnalyzerUse): boolean => type === 'text' || type === 'segmentation';
const isGeo = ({ type }: AnalyzerUse): boolean => type?.startsWith('geo') === true;
const hasPositions = ({ features }: AnalyzerUse): boolean => features?.includes('position') !== false;
/** Numbers and booleans bypass analyzers. */
const bypasses = (typing: Typing): boolean => ['integer', 'float', 'boolean'].includes(kindOf(typing) ?? '');

function preferring(lacks: string, ...tests: ((analyzer: AnalyzerUse) => boolean)[]): Need {
  return {
    lacks,
    choose(analyzers, typing) {
      if (analyzers.length > 0 && bypasses(typing)) return IDENTITY;
      return tests.map((test) => analyzers.find(test)).find(Boolean);
    },
  };
}

const ONLY_GEO = 'it has only a geo analyzer';
const NO_POSITIONS = 'none of its analyzers has the features frequency and position';

export const NEEDS = {
  /** The value as it is stored, if the view has it so. */
  exact: preferring(ONLY_GEO, isIdentity, (it) => !isGeo(it)),
  words: preferring(ONLY_GEO, splitsWords, (it) => !isIdentity(it) && !isGeo(it), isIdentity),
  range: preferring(
    'a range needs the whole text. Add the analyzer identity to its link',
    isIdentity,
    ({ type }) => type === undefined || type === 'norm' || type === 'collation',
  ),
  phrase: preferring(
    `${NO_POSITIONS}. Add one such as text_en to its link`,
    (it) => splitsWords(it) && hasPositions(it),
    hasPositions,
  ),
  ngram: preferring(
    `${NO_POSITIONS}. Add an ngram analyzer to its link`,
    (it) => it.type === 'ngram' && hasPositions(it),
    hasPositions,
  ),
  geo: preferring(
    'it has no geo analyzer. Add a geojson analyzer to its link',
    isGeo,
    ({ type }) => type === undefined,
  ),
  presence: { lacks: '', choose: (analyzers) => (analyzers.length > 0 ? IDENTITY : undefined) },
} satisfies Record<string, Need>;
