import { pack, unpack } from '../../src-core/formats/packed.ts';
import type { Channel, ReplyOf, RequestOf, ServiceEvent, Transport } from '../../src-main/api/contract.ts';
import type { Outcome } from '../../src-main/api/failure.ts';

declare global {
  interface Window {
    /** Set by Electron's preload script. */
    readonly rephase?: Transport & { pathOf(file: File): string };
  }
}

const DISCONNECTED =
  'Rephase cannot be reached. Start "rephase serve" again and open the address that it prints.';

/** Addresses are relative to the page's, which holds the token. */
const browserTransport: Transport = {
  async call<Name extends Channel>(
    channel: Name,
    request: RequestOf<Name>,
    opening = '',
  ): Promise<Outcome<ReplyOf<Name>>> {
    try {
      const headers = { 'Content-Type': 'application/octet-stream', 'Rephase-Opening': opening };
      const response = await fetch(`api/${channel}`, { method: 'POST', headers, body: pack(request) });
      if (!response.ok)
        return { ok: false, failure: { code: 'invalid-request', message: await response.text() } };
      return unpack(new Uint8Array(await response.arrayBuffer())) as Outcome<ReplyOf<Name>>;
    } catch {
      return { ok: false, failure: { code: 'disconnected', message: DISCONNECTED } };
    }
  },

  subscribe(listener) {
    const events = new EventSource('events');
    events.addEventListener('message', ({ data }) => listener(JSON.parse(data) as ServiceEvent));
    // Events may have been missed. Asking again either catches up or tells the user that the service has gone.
    for (const change of ['open', 'error'])
      events.addEventListener(change, () => listener({ kind: 'project' }));
    return () => events.close();
  },
};

export function connect(): Transport {
  return window.rephase ?? browserTransport;
}

export function isDesktop(): boolean {
  return window.rephase !== undefined;
}

/** Where a dropped file lies. A browser does not tell, and a file dragged out of a mail may lie nowhere. */
export function pathOf(file: File): string | undefined {
  try {
    return window.rephase?.pathOf(file) || undefined;
  } catch {
    return undefined;
  }
}
