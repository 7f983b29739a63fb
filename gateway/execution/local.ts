import { execute, type GraphQLSchema } from 'graphql';
import { Refusal } from '../../lib/errors.js';
import type { Runner } from '../graph.js';
import type { Log } from '../log.js';
import { compile } from './compile.js';
import { Effort } from './effort.js';
import { formatFieldErrors } from './errors.js';
import type { Operation } from './operation.js';

function afterChange({ code, message, extensions }: Refusal): Refusal {
  return new Refusal(code, `${message} The change may have been made: check before repeating it.`, extensions);
}

/** Runs an operation on the resolvers of this process. */
export function localRunner(schema: GraphQLSchema, operation: Operation, fastPath: boolean, log: Log): Runner {
  const compiled = fastPath ? compile(schema, operation) : undefined;
  const plan = { schema, document: operation.document, operationName: operation.definition.name?.value };
  return async ({ context, given, coerced }) => {
    const running = compiled?.(context, coerced) ?? execute({ ...plan, contextValue: context, variableValues: given });
    const { data, errors } = await running;
    const { refusal } = Effort.of(context);
    if (refusal) throw operation.definition.operation === 'mutation' ? afterChange(refusal) : refusal;
    return errors ? { errors: formatFieldErrors(errors, context.requestId, log), data } : { data };
  };
}
