import { createHash, timingSafeEqual } from 'node:crypto';

/** What is kept of a secret. It lives in memory only, so a fast hash will do. */
export function digest(secret: string): Buffer {
  return createHash('sha256').update(secret).digest();
}

export function matchesDigest(secret: string, expected: Buffer): boolean {
  return timingSafeEqual(digest(secret), expected);
}
