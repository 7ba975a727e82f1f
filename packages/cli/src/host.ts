export type OutputStream = NodeJS.WritableStream & { isTTY?: boolean };

/** What the commands need of the process that runs them. */
export interface Host {
  cwd: string;
  env: Readonly<Record<string, string | undefined>>;
  stdout: OutputStream;
  stderr: OutputStream;
  /** From this call on, Ctrl-C aborts the signal and no longer ends the process. */
  interruption(): AbortSignal;
  /** Lets `require` load the TypeScript of the project in a folder. False if nothing is installed that can. */
  enableTypeScript(folder: string): boolean;
}
