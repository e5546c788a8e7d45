import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { pack, unpack } from '../../src-core/formats/packed.ts';
import { codeOf, Refusal, toFailure } from '../api/failure.ts';
import { LARGEST_TRANSFER_BYTES } from '../api/records.ts';
import type { Service } from '../service/service.ts';
import { readWindowFile, SECURITY_HEADERS } from '../service/window-files.ts';
import { admit } from './guard.ts';

const LOOPBACK = '127.0.0.1';
const LARGEST_REQUEST_BYTES = LARGEST_TRANSFER_BYTES + 2 ** 16;
const PACKED = 'application/octet-stream';
const CALL_PREFIX = 'api/';

export interface BrowserHost {
  /** The address to open, token included. */
  readonly url: string;
  close(): void;
}

function sendText(response: ServerResponse, status: number, text: string): void {
  response.writeHead(status, { ...SECURITY_HEADERS, 'Content-Type': 'text/plain; charset=utf-8' });
  response.end(`${text}\n`);
}

/** JSON, or packed data if it holds arrays. */
async function readBody(request: IncomingMessage): Promise<unknown> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size <= LARGEST_REQUEST_BYTES) chunks.push(chunk);
  }
  if (size > LARGEST_REQUEST_BYTES) throw new Error('The request is too large.');
  const body = Buffer.concat(chunks);
  return request.headers['content-type'] === PACKED ? unpack(body) : JSON.parse(body.toString());
}

function streamEvents(service: Service, response: ServerResponse): void {
  response.writeHead(200, { ...SECURITY_HEADERS, 'Content-Type': 'text/event-stream' });
  response.flushHeaders();
  const unsubscribe = service.subscribe((event) => response.write(`data: ${JSON.stringify(event)}\n\n`));
  response.on('close', unsubscribe);
}

/** Hosts the window in `windowFolder` and the service on loopback. Port 0 takes any free one. */
export async function startBrowserHost(
  service: Service,
  windowFolder: string,
  port: number,
): Promise<BrowserHost> {
  const token = randomBytes(24).toString('hex');

  async function respond(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const admission = admit(request, token);
    if ('refusal' in admission) return sendText(response, 403, admission.refusal);
    const { route } = admission;
    if (request.method === 'POST' && route.startsWith(CALL_PREFIX)) {
      const channel = route.slice(CALL_PREFIX.length);
      const reply = pack(
        await service.call(channel, await readBody(request), request.headers['rephase-opening']),
      );
      response.writeHead(200, { ...SECURITY_HEADERS, 'Content-Type': PACKED }).end(reply);
      return;
    }
    if (request.method !== 'GET') return sendText(response, 405, 'This method is not allowed here.');
    if (route === 'events') return streamEvents(service, response);
    const file = await readWindowFile(windowFolder, route);
    if (!file) return sendText(response, 404, 'There is no such page.');
    response.writeHead(200, file.headers).end(file.bytes);
  }

  const server = createServer((request, response) => {
    respond(request, response).catch((error: unknown) => sendText(response, 400, toFailure(error).message));
  });
  await once(server.listen(port, LOOPBACK), 'listening').catch((error: unknown) => {
    const problem = codeOf(error) === 'EADDRINUSE' ? 'is in use' : `cannot be used (${codeOf(error)})`;
    throw new Refusal('invalid-input', `Port ${port} ${problem}. Choose another, or leave out --port.`);
  });
  return {
    url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/${token}/`,
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}
