import { timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';

/** Any port, because an SSH tunnel may arrive from another one. */
const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;

export type Admission = { readonly route: string } | { readonly refusal: string };

function isToken(candidate: string, token: string): boolean {
  const [given, expected] = [Buffer.from(candidate), Buffer.from(token)];
  return given.length === expected.length && timingSafeEqual(given, expected);
}

/**
 * Admits a request for /TOKEN/ROUTE. The token keeps out the machine's other users, the Host check
 * DNS rebinding, and the Origin check other web pages. A cookie would leak to every port of localhost.
 */
export function admit({ headers, url = '' }: IncomingMessage, token: string): Admission {
  const { host = '', origin } = headers;
  if (!LOOPBACK_HOST.test(host)) return { refusal: 'Rephase answers only to 127.0.0.1 and localhost.' };
  if (origin !== undefined && origin !== `http://${host}`)
    return { refusal: 'Other pages may not use Rephase.' };
  const [, candidate = '', route = ''] = /^\/([^/?]*)\/([^?]*)/.exec(url) ?? [];
  if (!isToken(candidate, token)) return { refusal: 'Open the whole address that "rephase serve" printed.' };
  return { route };
}
