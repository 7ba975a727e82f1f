export { resolveSettings, type Settings } from './config/settings';
export { ErrorNum } from './errors/error-numbers';
export { readUniqueViolation, type UniqueViolation } from './errors/unique-violation';
export { pauseBefore } from './failover/diagnose';
