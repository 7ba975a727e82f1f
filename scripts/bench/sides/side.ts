export interface Setting {
  /** Of the canned server. */
  url: string;
  /** For work that is measured at several sizes. */
  size: number;
}

/** Does the work once, checks its results, and gives its cost. */
export type Round = () => Promise<number>;

/** One library's way to do the work of a row. What it does before it returns is not measured. */
export type Side = (setting: Setting) => Round;

/** Microseconds of user and system time, on all threads, so that garbage collection counts. */
export async function cpuTime<T>(work: () => T | Promise<T>): Promise<[micros: number, result: T]> {
  const before = process.cpuUsage();
  const result = await work();
  const { user, system } = process.cpuUsage(before);
  return [user + system, result];
}
