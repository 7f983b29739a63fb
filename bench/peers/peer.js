import { once } from 'node:events';

export const options = JSON.parse(process.env.PEER_OPTIONS);

/** As Tallygate's. With pg's own idle time, a peer would lose its connections between its turns. */
export const POOL = { max: 10, idleTimeoutMillis: 60_000 };

export async function listen(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  console.log(`http://127.0.0.1:${server.address().port}/graphql`);
}
