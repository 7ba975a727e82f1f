import { ArangoError, badParameter, ErrorNum } from '../../errors';
import { getAttribute, getPath, isObject, toInteger, type Value } from '../../values';
import { argumentError, define, type CallContext, type FunctionDefinition } from '../definition';
import { characterCount, sliceCharacters } from './characters';

/** The server indexes and seeks only this many characters of a word. */
const MAX_WORD_LENGTH = 40;
/** `Intl.Segmenter` takes quadratic time, so it is given a text piece by piece. */
const PIECE = /\S{1,256}/gu;
const TERM = /^([+|-]?)(?:(prefix|complete):)?([^:]+)$/i;

interface Term {
  readonly operator: string;
  readonly isPrefix: boolean;
  readonly word: string;
}

let segmenter: Intl.Segmenter | undefined;

const normalize = (word: string): string => sliceCharacters(word.toLowerCase(), 0, MAX_WORD_LENGTH);

function parseQuery(query: string): Term[] {
  const terms = query.match(/[^\s,]+/g) ?? [''];
  return terms.map((term) => {
    const [, operator = '', qualifier = '', word] = TERM.exec(term) ?? [];
    if (word === undefined) throw badParameter(`invalid fulltext query: '${term}' is not [+|-][prefix:|complete:]word`);
    return { operator, isPrefix: qualifier.toLowerCase() === 'prefix', word: normalize(word) };
  });
}

/** The words of a string, or of the strings directly inside an array or object. */
function wordsOf(value: Value, minLength: number): string[] {
  const words = (segmenter ??= new Intl.Segmenter('en', { granularity: 'word' }));
  return (Array.isArray(value) || isObject(value) ? Object.values(value) : [value])
    .flatMap((text) => (typeof text === 'string' ? (text.match(PIECE) ?? []) : []))
    .flatMap((piece) => [...words.segment(piece)])
    .filter(({ segment, isWordLike }) => isWordLike && characterCount(segment) >= minLength)
    .map(({ segment }) => normalize(segment));
}

/** The operators apply from left to right, without precedence. */
function satisfies(words: readonly string[], terms: readonly Term[]): boolean {
  return terms.reduce((matched, { operator, isPrefix, word }, position) => {
    const found = isPrefix ? words.some((candidate) => candidate.startsWith(word)) : words.includes(word);
    if (operator === '-') return matched && !found;
    return operator === '|' || position === 0 ? matched || found : matched && found;
  }, false);
}

/** The index has to exist, but holds no entries: the collection is scanned. */
function fulltext([name, attribute, query, limit = null]: readonly Value[], context: CallContext): Value {
  if (typeof name !== 'string' || typeof attribute !== 'string' || typeof query !== 'string')
    throw argumentError('FULLTEXT');
  const collection = context.database.collection(name);
  const index = collection.indexes.find(({ type, fields }) => type === 'fulltext' && fields[0] === attribute);
  if (!index) {
    const message = `no suitable fulltext index found for fulltext query on '${name}'`;
    throw new ArangoError(ErrorNum.QUERY_FULLTEXT_INDEX_MISSING, message);
  }
  const terms = parseQuery(query);
  const path = attribute.split('.');
  const minLength = toInteger(getAttribute(index.properties, 'minLength'));
  const found: Value[] = [];
  for (const document of context.read(collection).all()) {
    if (!satisfies(wordsOf(getPath(document, path), minLength), terms)) continue;
    if (found.push(document) === toInteger(limit)) break;
  }
  return found;
}

export const fulltextFunctions: readonly FunctionDefinition[] = [
  define('FULLTEXT', [3, 4], fulltext, { readsDocuments: true, takesCollection: true }),
];
