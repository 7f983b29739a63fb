import { once } from 'node:events';

export const options = JSON.parse(process.env.PEER_OPTIONS);

/** Tallygate's default. */
export const POOL_SIZE = 10;

export async function listen(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  console.log(`http://127.0.0.1:${server.address().port}/graphql`);
}
