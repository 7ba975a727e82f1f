import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

const core = ['errors', 'schema', 'changeset', 'query', 'driver', 'repo'];
const tools = [...core, 'arango-ecto'];

/** The packages that each package may import. */
const arrows = {
  errors: [],
  schema: ['errors'],
  changeset: ['errors', 'schema'],
  query: ['errors', 'schema'],
  driver: ['errors'],
  repo: ['errors', 'schema', 'changeset', 'query', 'driver'],
  'arango-ecto': core,
  migrate: tools,
  nestjs: tools,
  testing: [...tools, 'migrate', 'embedded'],
  cli: [...tools, 'migrate', 'embedded'],
  embedded: [],
};

function boundary([name, allowed]) {
  const entries = allowed.map((other) => (other === 'arango-ecto' ? '$' : `/${other}(/internal)?$`));
  const message = `${name} may import ${allowed.join(', ') || 'no other package'}, by entry name only.`;
  const patterns = [
    { regex: `^arango-ecto(?=/|$)${entries.map((entry) => `(?!${entry})`).join('')}`, message },
    { regex: '^\\.\\./.*\\bsrc(/|$)', message },
  ];
  return { files: [`packages/${name}/src/**`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

export default defineConfig(
  { ignores: ['dist', '.tmp', 'coverage'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    rules: {
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
      // Optional and heavy parts load late. A native import() would fail under the default settings of jest.
      '@typescript-eslint/no-require-imports': 'off',
      eqeqeq: ['error', 'always', { null: 'ignore' }],
    },
  },
  { files: ['**/*.mjs'], languageOptions: { globals: { process: 'readonly', console: 'readonly' } } },
  {
    files: ['**/*.ts'],
    ignores: ['**/test/**'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  Object.entries(arrows).map(boundary),
);
