import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { wfdbFiles } from '#main/formats/write/wfdb';
import { simulateLabour } from '#shared/signal/simulate';

/**
 * Serves simulated records on 127.0.0.1 as PhysioNet serves CTU-UHB. Set `interfere` to a function of the
 * file's name and the response that returns true where it has answered in the server's place.
 */
export async function startDatabaseServer(ids = ['9001', '9002', '9003']) {
  const records = ids.flatMap((id, i) =>
    wfdbFiles(id, simulateLabour({ seed: 70 + i, minutes: 20 }).recording, { simulated: true }),
  );
  const files = new Map(records.map(({ name, bytes }) => [name, bytes]));
  const line = (name, bytes) => `${createHash('sha256').update(bytes).digest('hex')} ${name}\n`;
  files.set('SHA256SUMS.txt', [...files, ['../outside.hea', '']].map((file) => line(...file)).join(''));

  const state = { requests: [], interfere: undefined };
  const server = createServer((request, response) => {
    const name = request.url.slice('/files/'.length);
    state.requests.push(name);
    if (!state.interfere?.(name, response))
      response.writeHead(files.has(name) ? 200 : 404).end(files.get(name));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const close = () => (server.closeAllConnections(), server.close());
  return Object.assign(state, { address: `http://127.0.0.1:${server.address().port}/files`, close });
}
