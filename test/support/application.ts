import { mergeResolvers, mergeTypeDefs } from '@graphql-tools/merge';
import { makeExecutableSchema } from '@graphql-tools/schema';
import { graphql } from 'graphql';
import { openApplication } from '../../cli/application.js';
import { createCaller } from '../../lib/access/caller.js';
import { RequestContext } from '../../lib/federation/context.js';
import { createTestDatabase } from './database.js';

/** A migrated, empty application. `who` is { role, name?, employeeId?, rdCodes? }. */
export async function startApplication(env = {}) {
  const database = createTestDatabase();
  const app = await openApplication({ DATABASE_URL: database.url, ...env });
  await app.migrate();
  const schema = makeExecutableSchema({
    typeDefs: mergeTypeDefs(app.subgraphs.map(({ typeDefs }) => structuredClone(typeDefs))),
    resolvers: mergeResolvers(app.subgraphs.map(({ resolvers }) => resolvers)),
    assumeValidSDL: true,
  });
  async function run(source, variableValues = {}, who = { role: 'admin' }) {
    const contextValue = new RequestContext(createCaller({ name: who.role, ...who }), 'test', app.limits);
    return JSON.parse(JSON.stringify(await graphql({ schema, source, variableValues, contextValue })));
  }
  async function data(...request) {
    const result = await run(...request);
    if (result.errors) throw new Error(JSON.stringify(result.errors));
    return result.data;
  }
  async function stop() {
    await app.close();
    await database.drop();
  }
  return Object.assign(app, { run, data, stop });
}
