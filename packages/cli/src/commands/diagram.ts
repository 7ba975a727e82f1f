import { Catalog } from 'arango-ecto/schema';
import type { Command } from 'commander';
import type { Context } from '../context';
import { mermaidDiagram } from '../diagram/mermaid';
import { CliError } from '../errors';
import { counted } from '../terminal';
import { examples, notEmpty } from './options';
import { openOutput, STDOUT } from './output';

interface DiagramFlags {
  out: string;
  force?: boolean;
  fields: boolean;
}

async function diagram(context: Context, flags: DiagramFlags): Promise<void> {
  const write = openOutput(context, flags, 'diagram.mmd');
  const catalog = new Catalog(context.project.classes);
  if (catalog.collections.size === 0) {
    throw new CliError(
      'invalid_config',
      'There is nothing to draw. List the classes under schemas in the configuration.',
    );
  }
  const source = mermaidDiagram(catalog, flags);
  const content = flags.out.endsWith('.md') ? `\`\`\`mermaid\n${source}\`\`\`\n` : source;
  await write(content, counted(catalog.collections.size, 'collection'));
}

export function defineDiagram(program: Command, context: Context): void {
  program
    .command('diagram')
    .description('draw the schemas and their edges as Mermaid; it needs no server')
    .option('-o, --out <file>', 'where to write; a .md file gets a code fence', notEmpty, STDOUT)
    .option('-f, --force', 'replace the file if it exists')
    .option('--no-fields', 'leave out fields and embeds')
    .addHelpText('after', examples(['diagram', 'prints it'], ['diagram --out docs/schema.md --force', 'for a page']))
    .action((flags) => diagram(context, flags));
}
