import path from 'node:path';
import ts from 'typescript';
import { root } from '../../../scripts/packed';

export const DIALECTS = { standard: {}, legacy: { experimentalDecorators: true, emitDecoratorMetadata: true } };

/** What the compiler says of these modules, under each dialect. */
export function typeErrors(sources) {
  const { config } = ts.readConfigFile(path.join(root, 'tsconfig.base.json'), ts.sys.readFile);
  const { options: base } = ts.parseJsonConfigFileContent(config, ts.sys, root);
  const files = new Map(sources.map((source, at) => [path.join(root, `pulled-${at}.ts`), source]));
  const host = ts.createCompilerHost(base);
  const parsed = new Map();
  const { getSourceFile } = host;
  host.readFile = (file) => files.get(path.normalize(file)) ?? ts.sys.readFile(file);
  host.getSourceFile = (file, ...rest) => parsed.get(file) ?? parsed.set(file, getSourceFile(file, ...rest)).get(file);
  const problems = Object.values(DIALECTS).flatMap((dialect) => {
    const program = ts.createProgram([...files.keys()], { ...base, ...dialect, noUnusedLocals: true }, host);
    return [...files.keys()]
      .map((file) => program.getSourceFile(file))
      .flatMap((file) => [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)]);
  });
  return ts.formatDiagnostics(problems, host);
}

/** The exports of a module. */
export function evaluate(source, dialect = DIALECTS.standard) {
  const compilerOptions = { ...dialect, target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.CommonJS };
  const exports = {};
  new Function('exports', 'require', ts.transpileModule(source, { compilerOptions }).outputText)(exports, require);
  return exports;
}
