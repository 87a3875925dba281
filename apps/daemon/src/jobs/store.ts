import type { Figures } from '@stripline/core/sdk';
import type { Fault, PlannedItem } from '../batch/contract.ts';
import { foldersOf } from '../workers/sweep.ts';
import type { Database } from './database.ts';
import type {
  Attempt,
  ItemOutcome,
  ItemRecord,
  JobRecord,
  JobSpec,
  Phase,
  StoredState,
} from './records.ts';

type JobRow = Omit<JobRecord, keyof JobSpec | 'error'> & { spec: string; error: string | null };
type ItemRow = Pick<ItemRecord, 'position' | 'state' | 'attempts'> &
  Record<'inputs' | 'outputs', string> & { record: string | null };

export interface Page {
  /** The first position that may be in it. */
  readonly from?: number;
  /** How many of those that fit to pass over. */
  readonly skip?: number;
  readonly limit: number;
  readonly state?: StoredState;
}

const JOBS = `SELECT id, spec, phase, round, total, done, failed, error,
  created_at AS createdAt, ended_at AS endedAt FROM jobs`;
const ITEMS = 'SELECT position, inputs, outputs, state, attempts, record FROM items';

function parse<Value>(json: string | null): Value {
  return JSON.parse(json ?? 'null') as Value;
}

function jobOf({ spec, error, ...row }: JobRow): JobRecord {
  return { ...row, ...parse<JobSpec>(spec), error: parse<Fault | null>(error) };
}

function itemOf({ position, state, attempts, ...row }: ItemRow): ItemRecord {
  const inputs = parse<ItemRecord['inputs']>(row.inputs);
  const outputs = parse<ItemRecord['outputs']>(row.outputs);
  return { position, state, attempts, inputs, outputs, attempt: parse<Attempt | null>(row.record) };
}

/** The jobs of one home. Each change is on the disk when its method has ended. */
export class JobStore {
  /** Tells this home from others that share its work. */
  readonly homeId: string;
  readonly #database: Database;

  constructor(database: Database) {
    this.#database = database;
    this.homeId = database.all<{ id: string }>('SELECT id FROM home')[0].id;
  }

  job(id: string): JobRecord | undefined {
    return this.#database.all<JobRow>(`${JOBS} WHERE id = ?`, id).map(jobOf)[0];
  }

  /** The newest first. */
  jobs(limit: number): JobRecord[] {
    const sql = `${JOBS} WHERE phase != 'planning' ORDER BY rowid DESC LIMIT ?`;
    return this.#database.all<JobRow>(sql, limit).map(jobOf);
  }

  /** The jobs that the last daemon had not finished with, the oldest first. */
  unfinished(): JobRecord[] {
    return this.#database.all<JobRow>(`${JOBS} WHERE is_swept = 0 ORDER BY rowid`).map(jobOf);
  }

  items(id: string, { from = 0, skip = 0, limit, state }: Page): ItemRecord[] {
    const filter = state ? 'INDEXED BY items_by_state WHERE state = ? AND' : 'WHERE';
    const sql = `${ITEMS} ${filter} job = ? AND position >= ? ORDER BY position LIMIT ? OFFSET ?`;
    const values = [...(state ? [state] : []), id, from, limit, skip];
    return this.#database.all<ItemRow>(sql, ...values).map(itemOf);
  }

  /** Of the items from `from` on, in order. */
  figures(id: string, from: number, limit: number): (Figures | null)[] {
    const sql =
      'SELECT figures FROM items WHERE job = ? AND position >= ? ORDER BY position LIMIT ?';
    const rows = this.#database.all<{ figures: string | null }>(sql, id, from, limit);
    return rows.map(({ figures }) => parse<Figures | null>(figures));
  }

  folders(id: string): string[] {
    const rows = this.#database.all<{ path: string }>('SELECT path FROM folders WHERE job = ?', id);
    return rows.map(({ path }) => parse<string>(path));
  }

  create(id: string, spec: JobSpec): void {
    const sql = "INSERT INTO jobs (id, spec, phase, created_at) VALUES (?, ?, 'planning', ?)";
    this.#database.run(sql, id, JSON.stringify(spec), new Date().toISOString());
  }

  addItems(id: string, first: number, items: readonly PlannedItem[]): void {
    const database = this.#database;
    database.transaction(() => {
      for (const [index, { inputs, outputs }] of items.entries()) {
        const sql = 'INSERT INTO items (job, position, inputs, outputs) VALUES (?, ?, ?, ?)';
        database.run(sql, id, first + index, JSON.stringify(inputs), JSON.stringify(outputs));
      }
      for (const folder of new Set(items.flatMap(({ outputs }) => foldersOf(outputs)))) {
        database.run('INSERT OR IGNORE INTO folders VALUES (?, ?)', id, JSON.stringify(folder));
      }
      database.run('UPDATE jobs SET total = total + ? WHERE id = ?', items.length, id);
    });
  }

  /** Makes a job active, in a new round, with all that is not done in the queue. */
  open(id: string): void {
    this.#database.transaction(() => {
      this.#database.run(
        `UPDATE items INDEXED BY items_by_state SET state = 'queued', attempts = 0, record = NULL
         WHERE job = ? AND state = 'failed'`,
        id,
      );
      this.#database.run(
        `UPDATE jobs SET phase = 'active', round = round + 1, failed = 0, error = NULL,
         is_swept = 0, ended_at = NULL WHERE id = ?`,
        id,
      );
    });
  }

  /** An item is settled once, however many times it is reported. */
  settle(outcomes: readonly ItemOutcome[]): Promise<void> {
    return this.#database.transactionInBackground(() => {
      const tallies = new Map<string, Record<StoredState, number>>();
      for (const outcome of outcomes) {
        const tally = tallies.get(outcome.job) ?? { queued: 0, done: 0, failed: 0 };
        tally[outcome.state] += this.#settleItem(outcome);
        tallies.set(outcome.job, tally);
      }
      for (const [id, { done, failed }] of tallies) {
        const sql = 'UPDATE jobs SET done = done + ?, failed = failed + ? WHERE id = ?';
        this.#database.run(sql, done, failed, id);
      }
    });
  }

  end(id: string, phase: Phase, error?: Fault): void {
    const sql = 'UPDATE jobs SET phase = ?, error = ?, ended_at = ? WHERE id = ?';
    this.#database.run(sql, phase, JSON.stringify(error ?? null), new Date().toISOString(), id);
  }

  markSwept(id: string): void {
    this.#database.run("UPDATE jobs SET is_swept = 1 WHERE id = ? AND phase != 'active'", id);
  }

  remove(id: string): void {
    this.#database.transaction(() => {
      this.#database.run('DELETE FROM items WHERE job = ?', id);
      this.#database.run('DELETE FROM folders WHERE job = ?', id);
      this.#database.run('DELETE FROM jobs WHERE id = ?', id);
    });
  }

  /** Empties the journal first, so that the one file is then a whole copy. */
  close(): void {
    try {
      this.#database.execute('PRAGMA wal_checkpoint(TRUNCATE)');
    } catch {
      // On a full disk the journal stays, and the next start reads it.
    }
    this.#database.close();
  }

  /** A success from an earlier round stands, since its output does. A failure does not. */
  #settleItem({ job, round, position, state, attempts, attempt, figures }: ItemOutcome): number {
    return this.#database.run(
      `UPDATE items SET state = ?1, attempts = ?2, record = ?3, figures = ?4
       WHERE job = ?5 AND position = ?6 AND state = 'queued'
       AND (?1 = 'done' OR ?7 = (SELECT round FROM jobs WHERE id = ?5))`,
      state,
      attempts,
      JSON.stringify(attempt),
      figures ? JSON.stringify(figures) : null,
      job,
      position,
      round,
    );
  }
}
