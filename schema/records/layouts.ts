import type { Layout } from '../../lib/records/layout.js';
import { USERLOAD } from './userload.js';
import { Y1 } from './y1.js';
import { Y5 } from './y5.js';

/** Every record that AKPAY reads. */
export const RECORD_LAYOUTS: readonly Layout[] = [Y1, Y5, USERLOAD];
