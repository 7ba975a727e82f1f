import path from 'node:path';
import type { Host } from './host';
import { Project, type ProjectFlags } from './project/project';
import { Terminal } from './terminal';

/** What the commands of one run share. */
export class Context {
  readonly host: Host;
  readonly terminal: Terminal;
  readonly #flags: () => ProjectFlags;
  #project: Project | undefined;
  #signal: AbortSignal | undefined;

  constructor(host: Host, flags: () => ProjectFlags) {
    this.host = host;
    this.terminal = new Terminal(host);
    this.#flags = flags;
  }

  /** The flags that every command takes. */
  get flags(): ProjectFlags {
    return this.#flags();
  }

  /** Loads the configuration on first use, so that `init` and `serve` work whatever state it is in. */
  get project(): Project {
    return (this.#project ??= new Project(this.host, this.flags));
  }

  /** For commands that have something to finish after Ctrl-C. */
  get signal(): AbortSignal {
    return (this.#signal ??= this.host.interruption());
  }

  get wasInterrupted(): boolean {
    return this.#signal?.aborted === true;
  }

  /** A path as the user would type it. */
  relative(file: string): string {
    return path.relative(this.host.cwd, file) || '.';
  }
}
