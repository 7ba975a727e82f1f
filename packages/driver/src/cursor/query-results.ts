/** What a query did. Servers add further figures, which differ between versions. */
export interface QueryStats {
  writesExecuted: number;
  writesIgnored: number;
  scannedFull: number;
  scannedIndex: number;
  filtered: number;
  fullCount?: number;
  /** Seconds. */
  executionTime?: number;
  peakMemoryUsage?: number;
  /** With `profile: 2`. */
  nodes?: { id: number; calls: number; items: number; runtime: number }[];
  [figure: string]: unknown;
}

export interface QueryWarning {
  /** ArangoDB's error number. */
  code: number;
  message: string;
}

/** How the server runs a query. */
export interface QueryPlan {
  nodes: { type: string; id: number; [detail: string]: unknown }[];
  /** The optimizer rules that were applied. */
  rules: string[];
  collections: { name: string; type: string }[];
  estimatedCost: number;
  estimatedNrItems: number;
  isModificationQuery?: boolean;
  [detail: string]: unknown;
}

/** The answer of `explain`. */
export interface Explanation {
  /** The chosen plan; with `allPlans`, the first. */
  plan: QueryPlan;
  /** With `allPlans`. */
  plans?: QueryPlan[];
  warnings: QueryWarning[];
  cacheable?: boolean;
  stats?: Record<string, number>;
}
