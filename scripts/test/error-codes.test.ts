import { readFileSync } from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { root } from '../packed';

const entries = ['arango-ecto', 'driver', 'migrate', 'testing'].map((name) =>
  path.join(root, 'packages', name, 'src/index.ts'),
);

/** The values that `code` can have on the exported error classes. */
function exportedCodes() {
  const { config } = ts.readConfigFile(path.join(root, 'tsconfig.base.json'), ts.sys.readFile);
  const program = ts.createProgram(entries, ts.parseJsonConfigFileContent(config, ts.sys, root).options);
  const checker = program.getTypeChecker();
  return entries
    .flatMap((file) => checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file))))
    .filter((symbol) => /^[A-Z]\w*Error$/.test(symbol.name))
    .map((symbol) => checker.getTypeOfSymbol(checker.getDeclaredTypeOfSymbol(symbol).getProperty('code')))
    .flatMap((type) => (type.isUnion() ? type.types : [type]))
    .flatMap((type) => (type.isStringLiteral() ? [type.value] : []));
}

it('documents exactly the error codes that there are', () => {
  const firstCells = readFileSync(path.join(root, 'docs/errors.md'), 'utf8').match(/^\| `[^|]+/gm);
  const documented = firstCells.join().match(/\w+/g);
  expect(documented.sort()).toEqual([...new Set(exportedCodes())].sort());
});
