import { monotonicFactory } from 'ulid';

/** A new 26-character ID, unique across processes. Those of one process sort in the order that they were made. */
export const newId: () => string = monotonicFactory();
