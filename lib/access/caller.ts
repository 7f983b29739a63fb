import { forbidden, type Refusal } from '../errors.js';
import { ROLES, type Role, type Scope } from './roles.js';

export interface Caller {
  /** Who the audit trail names: a key's name, a token's subject, or the user of the command line. */
  readonly name: string;
  readonly role: Role;
  readonly scopes: ReadonlySet<Scope>;
  /** The employee that this caller is, if any. */
  readonly employeeId?: string;
  /** Whose time and employee records the caller reaches; undefined is everyone's. */
  readonly reach?: { readonly employeeId?: string; readonly rdCodes: readonly string[] };
}

export function createCaller(who: {
  name: string;
  role: Role;
  employeeId?: string;
  rdCodes?: readonly string[];
}): Caller {
  const { name, role, employeeId, rdCodes = [] } = who;
  const caller = { name, role, employeeId, scopes: new Set<Scope>(ROLES[role]) };
  if (role === 'employee') return { ...caller, reach: { employeeId, rdCodes: [] } };
  const confined = role === 'supervisor' || role === 'feeder' || rdCodes.length > 0;
  return confined ? { ...caller, reach: { employeeId, rdCodes } } : caller;
}

export function lacksScope(caller: Caller, scope: Scope, what: string): Refusal {
  return forbidden(`${what} needs the scope ${scope}, which the role ${caller.role} lacks. Use another credential.`);
}

/** `what` is the subject of the refusal's sentence, such as "Employee.ssn". */
export function requireScope(caller: Caller, scope: Scope, what: string): void {
  if (!caller.scopes.has(scope)) throw lacksScope(caller, scope, what);
}

export function reaches({ reach }: Caller, employee: { employeeId: string | null; rdCode: string | null }): boolean {
  if (!reach) return true;
  return reach.employeeId === employee.employeeId || reach.rdCodes.some((code) => code === employee.rdCode);
}

/** `reaches` as a filter, for a table's `visibleRows`. The arguments name that table's fields. */
export function withinReach(employeeField: string, rdCodeField: string) {
  return ({ reach }: Caller) =>
    reach && {
      or: [
        { [employeeField]: { in: reach.employeeId ? [reach.employeeId] : [] } },
        { [rdCodeField]: { in: reach.rdCodes } },
      ],
    };
}
