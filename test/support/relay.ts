import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';

/** Stands between a client and the test database's server, so that a test can make the server hang or vanish. */
export async function startRelay(databaseUrl: string) {
  const target = new URL(databaseUrl);
  const port = Number(target.port || (target.protocol === 'mssql:' ? 1433 : 5432));
  const sockets = new Set<Socket>();
  let state: 'up' | 'hanging' | 'down' = 'up';

  const forward = (from: Socket, to: Socket) => {
    sockets.add(from);
    from.on('data', (data) => state === 'up' && to.write(data));
    from.on('error', () => undefined).on('close', () => to.end());
  };
  const server = createServer((client) => {
    if (state === 'down') return client.destroy();
    const upstream = connect(port, target.hostname);
    forward(client, upstream);
    forward(upstream, client);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');

  const url = new URL(databaseUrl);
  url.host = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  const become = (next: typeof state) => {
    state = next;
    if (next !== 'hanging') sockets.forEach((socket) => socket.destroy());
  };
  return {
    url: url.href,
    become,
    close() {
      become('down');
      server.close();
    },
  };
}
