/** What a transport is given to send. */
export interface Shipment {
  /** The name that the receiver looks for. */
  name: string;
  content: AsyncIterable<Buffer>;
  /** The longest record, with its descriptor word if it has one. */
  recordLength: number;
  /** Call it just before any byte could appear under `name`. It throws if the file may no longer go. */
  release(): Promise<void>;
}
