// libsql, made safe to use: its faults are explained, and only values that it can bind reach it.

import { flushToDisk, realPathOf } from '@stripline/core';
import { failure, messageOf, systemCodeOf } from '@stripline/core/errors';
import { remember } from '@stripline/core/sdk';
import Libsql from 'libsql';

/** libsql aborts the process on a boolean, and cuts text at a NUL, so users' text goes in as JSON. */
export type Value = string | number | null;

export function isBusy(error: unknown): boolean {
  return systemCodeOf(Object(error).cause) === 'SQLITE_BUSY';
}

export function damaged(path: string, cause?: unknown): Error {
  const hint = `It has not been changed. Move it away to start with no jobs; "sqlite3 <file> .recover" may save them.`;
  return Object.assign(failure('database-damaged', `${path} is damaged.`, hint), { cause });
}

function explain(path: string, cause: unknown): Error {
  const code = systemCodeOf(cause) ?? '';
  if (/^SQLITE_(CORRUPT|NOTADB)/.test(code)) return damaged(path, cause);
  const error =
    code === 'SQLITE_FULL'
      ? failure('disk-full', `${path} cannot be written: the disk is full.`, 'Free some space.')
      : failure(
          'database-failed',
          `${path} cannot be used: ${messageOf(cause)}.`,
          'Check that its disk has room, that you may write there, and that no other program has it.',
        );
  return Object.assign(error, { cause });
}

export class Database {
  readonly path: string;
  /** If the database is a link, its journal lies beside the real file. */
  readonly #journalPath: string;
  readonly #connection: Libsql.Database;
  readonly #statements = new Map<string, Libsql.Statement>();

  constructor(path: string) {
    this.path = path;
    this.#connection = this.#guard(() => new Libsql(path));
    this.#journalPath = `${realPathOf(path)}-wal`;
  }

  execute(script: string): void {
    this.#guard(() => this.#connection.exec(script));
  }

  /** Returns how many rows it changed. */
  run(sql: string, ...values: Value[]): number {
    return this.#guard(() => this.#prepare(sql).run(values).changes);
  }

  all<Row>(sql: string, ...values: Value[]): Row[] {
    return this.#guard(() => this.#prepare(sql).all(values) as Row[]);
  }

  transaction<Result>(work: () => Result): Result {
    this.execute('BEGIN IMMEDIATE');
    try {
      const result = work();
      this.execute('COMMIT');
      return result;
    } catch (error) {
      // A full disk has rolled it back already.
      if (this.#connection.inTransaction) this.execute('ROLLBACK');
      throw error;
    }
  }

  /** A transaction that waits for the disk off this thread. It can be read before it is safe there. */
  async transactionInBackground(work: () => void): Promise<void> {
    this.execute('PRAGMA synchronous = NORMAL');
    try {
      this.transaction(work);
    } finally {
      this.execute('PRAGMA synchronous = FULL');
    }
    // SQLite holds no lock on its journal, so closing another descriptor of it lifts none.
    await flushToDisk(this.#journalPath, 'r+').catch((error: unknown) =>
      Promise.reject(explain(this.path, error)),
    );
  }

  close(): void {
    this.#statements.clear();
    this.#connection.close();
  }

  #prepare(sql: string): Libsql.Statement {
    return remember(this.#statements, sql, () => this.#connection.prepare(sql));
  }

  #guard<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      throw explain(this.path, error);
    }
  }
}
