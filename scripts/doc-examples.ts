// Turns the TypeScript blocks of a Markdown page into files that can be compiled and run.
import ts from 'typescript';

export interface PageExamples {
  /** Every plain `ts` block of the page, in order, as one program that may use `await`. */
  program: string | undefined;
  /** Blocks marked `ts file=NAME`: whole modules, compiled always and run if the program imports them. */
  files: Map<string, string>;
}

export function extractExamples(markdown: string): PageExamples {
  const files = new Map<string, string>();
  const steps: string[] = [];
  for (const [, name, code = ''] of markdown.matchAll(/^```ts(?: file=(\S+))?\n(.*?)^```$/gms)) {
    if (name === undefined) steps.push(code);
    else files.set(name, code);
  }
  return { program: steps.length > 0 ? toProgram(steps.join('\n')) : undefined, files };
}

function toProgram(code: string): string {
  const { statements } = ts.createSourceFile('page.ts', code, ts.ScriptTarget.Latest, true);
  const imports = statements.filter(ts.isImportDeclaration).map((statement) => statement.getText());
  const body = statements.filter((statement) => !ts.isImportDeclaration(statement));
  const text = body.map((statement) => statement.getFullText()).join('');
  return `${imports.join('\n')}\nasync function page(): Promise<void> {${text}\n}\nvoid page();\nexport {};\n`;
}
