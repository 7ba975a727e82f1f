import type { SingleBar } from 'cli-progress';
import { createColors } from 'picocolors';
import type { Host, OutputStream } from './host';
import { printable } from './literals';

export type Tone = 'green' | 'yellow' | 'red' | 'dim';

/** `3 documents` */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${count} ${count === 1 ? noun : plural}`;
}

/** Results go to stdout; warnings, errors and progress to stderr. Only a terminal gets colours and bars. */
export class Terminal {
  readonly #host: Host;
  #bar: SingleBar | undefined;

  constructor(host: Host) {
    this.#host = host;
  }

  line(text: string): void {
    this.#print(this.#host.stdout, '', 'dim', text);
  }

  /** A line whose first word says what happened. */
  status(label: string, text: string, tone: Tone = 'green'): void {
    this.#print(this.#host.stdout, label, tone, text);
  }

  warning(text: string): void {
    this.#print(this.#host.stderr, 'warning:', 'yellow', text);
  }

  error(text: string, hint?: string): void {
    this.#print(this.#host.stderr, 'error:', 'red', text);
    if (hint) this.#print(this.#host.stderr, 'hint:', 'dim', hint);
  }

  /** The content of a file, as it is. */
  raw(text: string): void {
    this.endProgress();
    this.#host.stdout.write(text);
  }

  /** Shows a bar until the next line is printed. */
  progress(label: string, done: number, total: number): void {
    const stream = this.#host.stderr;
    if (!this.#isTerminal(stream)) return;
    const payload = { label: printable(label) };
    if (!this.#bar) {
      const { SingleBar, Presets } = require('cli-progress') as typeof import('cli-progress');
      const format = '{bar} {value}/{total} {label}';
      // With `linewrap` the bar changes no mode of the terminal, which an ended process could not restore.
      const options = { stream, format, barsize: 24, clearOnComplete: true, linewrap: true };
      this.#bar = new SingleBar(options, Presets.shades_classic);
      this.#bar.start(total, done, payload);
    }
    this.#bar.setTotal(total);
    this.#bar.update(done, payload);
  }

  endProgress(): void {
    this.#bar?.stop();
    this.#bar = undefined;
  }

  #isTerminal(stream: OutputStream): boolean {
    return stream.isTTY === true && this.#host.env.TERM !== 'dumb';
  }

  #print(stream: OutputStream, label: string, tone: Tone, text: string): void {
    this.endProgress();
    const colors = createColors(this.#isTerminal(stream) && !this.#host.env.NO_COLOR);
    stream.write(`${label && `${colors[tone](label)} `}${text.split('\n').map(printable).join('\n')}\n`);
  }
}
