import type { Caller } from '../../../lib/access/caller.js';
import { fromUnits, toUnits } from '../../../lib/decimal.js';
import type { NewRow, Writer } from '../../../lib/query/store-types.js';
import { timeChanges, type TimeChange } from '../../../schema/tables/time-changes.js';

/** Any whole line fits; fields that the log does not keep are ignored. */
type ChangedLine = { id: string } & Omit<NewRow<TimeChange>, 'sequence' | 'action' | 'at' | 'actor' | 'lineId'>;

const SLICE = 10_000;

/**
 * Call it in the transaction that adds or removes the lines, after any other lock has been taken. Its own lock is
 * held until the commit, so a reader who sees a sequence number can already see every lower one.
 */
export async function recordLineChanges(
  writer: Writer,
  { caller }: { caller: Caller },
  { added = [], removed = [] }: { added?: readonly ChangedLine[]; removed?: readonly ChangedLine[] },
): Promise<void> {
  if (added.length + removed.length === 0) return;
  await writer.lock('time-changes');
  const newest = [{ field: 'sequence', direction: 'DESC' }] as const;
  const [last] = await writer.select(timeChanges, { fields: ['sequence'], orderBy: newest, limit: 1 });
  let sequence = last?.sequence ?? 0;
  const at = new Date().toISOString();

  const log = async (action: TimeChange['action'], lines: readonly ChangedLine[]) => {
    for (let start = 0; start < lines.length; start += SLICE) {
      const changes = lines.slice(start, start + SLICE).map((line) => ({
        ...line,
        sequence: ++sequence,
        action,
        at,
        actor: caller.name,
        lineId: line.id,
        hours: action === 'REMOVED' && line.hours ? fromUnits(-toUnits(line.hours, 2), 2) : line.hours,
      }));
      await writer.insert(timeChanges, changes);
    }
  };
  await log('REMOVED', removed);
  await log('ADDED', added);
}
