// Runs one side of one row, a round for each message, so that no two sides share a heap or compiled code.
import type { Side } from './sides/side';

const [file, name, setting] = process.argv.slice(2) as [string, string, string];
const round = (require(`./sides/${file}`) as Record<string, Side>)[name]!(JSON.parse(setting));

process.on('message', async () => process.send!(await round()));
process.once('disconnect', () => process.exit());
process.send!('ready');
