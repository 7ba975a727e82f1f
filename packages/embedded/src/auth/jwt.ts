import { createHmac, randomBytes } from 'node:crypto';
import { digest, matchesDigest } from './digest';

const LIFETIME_SECONDS = 3600;

function encode(part: object): string {
  return Buffer.from(JSON.stringify(part)).toString('base64url');
}

/** Issues and checks session tokens, with a secret that lives and dies with the engine. */
export class JwtIssuer {
  readonly #secret = randomBytes(32);

  issue(userName: string): string {
    const iat = Math.floor(Date.now() / 1000);
    const claims = { preferred_username: userName, iss: 'arangodb', iat, exp: iat + LIFETIME_SECONDS };
    return this.#signed(`${encode({ alg: 'HS256', typ: 'JWT' })}.${encode(claims)}`);
  }

  /** The name of the token's user; undefined if it is not one of ours or has expired. */
  verify(token: string): string | undefined {
    const [header, claims = ''] = token.split('.');
    if (!matchesDigest(token, digest(this.#signed(`${header}.${claims}`)))) return undefined;
    const { preferred_username: userName, exp } = JSON.parse(Buffer.from(claims, 'base64url').toString());
    return exp * 1000 > Date.now() ? userName : undefined;
  }

  #signed(content: string): string {
    return `${content}.${createHmac('sha256', this.#secret).update(content).digest('base64url')}`;
  }
}
