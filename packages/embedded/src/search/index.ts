export type { DocumentSource, Hit, PlanHost } from './source';
