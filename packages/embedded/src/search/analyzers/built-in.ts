import type { ValueObject } from '../../values';
import { DefinitionReader } from '../definition-reader';
import type { Analyzer } from './analyzer';
import { textTokenizer } from './text';
import { identityTokenizer } from './whole-value';

const LANGUAGES = ['de', 'en', 'es', 'fi', 'fr', 'it', 'nl', 'no', 'pt', 'ru', 'sv', 'zh'];

export const IDENTITY: Analyzer = {
  name: 'identity',
  type: 'identity',
  features: ['frequency', 'norm'],
  tokenizer: identityTokenizer(),
};

function textAnalyzer(locale: string): Analyzer {
  const properties: ValueObject = { locale, stopwords: [], stemming: locale !== 'zh' };
  const tokenizer = textTokenizer(new DefinitionReader(properties, 'built-in analyzer'));
  return { name: `text_${locale}`, type: 'text', features: ['frequency', 'position', 'norm'], tokenizer };
}

/** The analyzers that every database has, by name. */
export const BUILT_IN: ReadonlyMap<string, Analyzer> = new Map(
  [IDENTITY, ...LANGUAGES.map(textAnalyzer)].map((analyzer) => [analyzer.name, analyzer]),
);
