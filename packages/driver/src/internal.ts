export { resolveSettings, type Settings } from './config/settings';
export { ErrorNum } from './errors/error-numbers';
export { readUniqueViolation, type UniqueViolation } from './errors/unique-violation';
export { pauseBefore } from './failover/diagnose';
export { Deadline, INTERRUPTED } from './connection/deadline';
export { wrapError } from './errors/driver-error';
export { publishRetry } from './failover/events';
export { EncodedList } from './connection/encoded-list';
