import type { QueryRunner } from 'typeorm';
import { conflict, limitExceeded, Refusal, unavailable } from '../errors.js';
import type { Dialect } from './dialect.js';
import { mssql } from './dialects/mssql.js';
import { postgres } from './dialects/postgres.js';
import { sqlite } from './dialects/sqlite.js';
import { Interrupted, type Driver, type DriverError, type DriverTransaction, type ReadOptions } from './driver.js';
import { MIGRATIONS_TABLE, toTypeOrm, type Migration } from './migration.js';
import { render, sql, type Cell, type Sql, type Statement } from './sql.js';
import { Turnstile } from './turnstile.js';
import { parseDatabaseUrl, type Address } from './url.js';

export interface Session {
  readonly dialect: Dialect;
  rows(statement: Sql, options?: ReadOptions): Promise<Cell[][]>;
}

export interface Transaction extends Session, Pick<DriverTransaction, 'insert' | 'lock'> {
  readonly queryRunner: QueryRunner;
  /** Gives the number of rows changed. */
  run(statement: Sql): Promise<number>;
}

export interface DatabaseOptions {
  /** The setting that gave the URL, for messages. */
  setting?: string;
  readOnly?: boolean;
  /** The time allowed to a read outside a transaction. */
  timeoutMs?: number;
  migrations?: readonly Migration[];
}

const NETWORK_CODES = /^(ECONN\w+|EPIPE|ETIMEDOUT|EHOSTUNREACH|ENETUNREACH|ENOTFOUND|EAI_AGAIN)$/;
const PING_MS = 2000;

/** A database that connects on first use, and again after it was lost. */
export class Database implements Session {
  readonly dialect: Dialect;
  readonly setting: string;
  readonly migrations: readonly Migration[];
  /** Sees each statement, and never its values. */
  observer?: (text: string) => void;

  private readonly address: Address;
  private readonly writers: Turnstile;
  private opening?: Promise<Driver>;
  private driver?: Driver;

  constructor(
    url: string,
    private readonly options: DatabaseOptions = {},
  ) {
    this.setting = options.setting ?? 'DATABASE_URL';
    this.migrations = options.migrations ?? [];
    const address = (this.address = parseDatabaseUrl(url, this.setting));
    this.dialect = address.engine === 'sqlite' ? sqlite : { postgres, mssql }[address.engine](address.schema);
    // Transactions that wait for a lock must leave connections for its holder, and for readers.
    this.writers = new Turnstile(address.engine === 'sqlite' ? 1 : Math.floor(address.poolSize / 2));
  }

  async rows(statement: Sql, options: ReadOptions = {}): Promise<Cell[][]> {
    const timeoutMs = options.timeoutMs ?? this.options.timeoutMs;
    const driver = this.driver ?? (await this.open());
    try {
      if (options.cancellation?.cancelled) throw new Interrupted();
      return await driver.rows(this.render(statement), { ...options, timeoutMs });
    } catch (error) {
      if (!(error instanceof Interrupted)) throw this.explain(error, driver);
      if (options.cancellation?.cancelled) throw unavailable('The request was abandoned by its client.');
      const message = `A statement ran for more than ${timeoutMs} ms. Narrow the filter, or add an index.`;
      throw limitExceeded('TALLYGATE_STATEMENT_TIMEOUT_MS', message);
    }
  }

  async transaction<Result>(work: (transaction: Transaction) => Promise<Result>): Promise<Result> {
    const driver = this.driver ?? (await this.open());
    // Only what the database throws is explained here; the work's own errors pass as they are.
    let failure: unknown;
    const explained = <Value>(running: Promise<Value>) =>
      running.catch((error: unknown) => Promise.reject(this.explain(error, driver)));
    const begin = (inner: DriverTransaction) =>
      work({
        dialect: this.dialect,
        queryRunner: inner.queryRunner,
        rows: (statement) => explained(inner.rows(this.render(statement))),
        run: (statement) => explained(inner.run(this.render(statement))),
        insert: (target, rows) => explained(inner.insert(target, rows)),
        lock: (name, mode) => explained(inner.lock(`tallygate:${this.lockSpace()}:${name}`, mode)),
      }).catch((error: unknown) => Promise.reject((failure = error)));
    try {
      return await this.writers.pass(() => driver.transaction(begin));
    } catch (error) {
      throw error === failure ? error : this.explain(error, driver);
    }
  }

  async ping(): Promise<void> {
    await this.rows(sql`SELECT 1`, { timeoutMs: PING_MS });
  }

  async close(): Promise<void> {
    const driver = await this.opening?.catch(() => undefined);
    this.opening = this.driver = undefined;
    await driver?.close();
  }

  private lockSpace(): string {
    return (this.address.engine !== 'sqlite' && this.address.schema) || '';
  }

  private render(statement: Sql): Statement {
    const rendered = render(statement, this.dialect.placeholder);
    this.observer?.(rendered.text);
    return rendered;
  }

  private open(): Promise<Driver> {
    return (this.opening ??= this.connect().then(
      (driver) => (this.driver = driver),
      (error: unknown) => {
        this.opening = undefined;
        throw error instanceof Refusal ? error : this.down(error as DriverError);
      },
    ));
  }

  private async connect(): Promise<Driver> {
    const { address, dialect } = this;
    const migrations = this.migrations.map((migration) => toTypeOrm(migration, dialect));
    const options = {
      readOnly: this.options.readOnly ?? false,
      typeorm: { migrations, migrationsTableName: MIGRATIONS_TABLE, logger: 'debug' as const },
    };
    if (address.engine === 'sqlite') return (await import('./drivers/sqlite.js')).openSqlite(address, options);
    if (address.engine === 'mssql') return (await import('./drivers/mssql.js')).openMssql(address, dialect, options);
    return (await import('./drivers/postgres.js')).openPostgres(address, dialect, options);
  }

  private down(error: DriverError): Refusal {
    const reason = /^\w{1,30}$/.test(error.code ?? '') ? ` (${error.code})` : '';
    const message = `The database that ${this.setting} names is not answering${reason}. Check it, and try again.`;
    return unavailable(message, error);
  }

  /** A driver's error may quote values, so of an unexpected one only the code and the unquoted words are kept. */
  private explain(thrown: unknown, driver: Driver): unknown {
    if (thrown instanceof Refusal || !(thrown instanceof Error)) return thrown;
    const error = ((thrown as { driverError?: DriverError }).driverError ?? thrown) as DriverError;
    switch (NETWORK_CODES.test(error.code ?? '') ? 'down' : driver.diagnose(error)) {
      case 'down':
        return this.down(error);
      case 'missing':
        return unavailable(`A table or column is missing from ${this.setting}, or closed to us. Run "tallygate check".`);
      case 'contention':
        return unavailable('The database was busy with another change, and this one was not made. Try again.');
      case 'duplicate':
        return conflict('A record with the same key already exists, and nothing was changed. Read it, and try again.');
      default:
        return new Error(`Database error ${error.number ?? error.code ?? ''}: ${error.message.replace(/\d{4,}/g, '#')}`);
    }
  }
}
