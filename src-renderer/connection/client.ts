import type { Channel, ReplyOf, RequestOf, Transport } from '../../src-main/api/contract.ts';
import { toError } from '../../src-main/api/failure.ts';

/** Calls the service, and throws its failure. */
export type Client = <Name extends Channel>(
  channel: Name,
  request: RequestOf<Name>,
) => Promise<ReplyOf<Name>>;

/** `opening` tells which project the calls are meant for; without it they reach whichever is open. */
export function clientOf(transport: Transport, opening?: () => string | undefined): Client {
  return async (channel, request) => {
    const outcome = await transport.call(channel, request, opening?.());
    if (!outcome.ok) throw toError(outcome.failure);
    return outcome.value;
  };
}
