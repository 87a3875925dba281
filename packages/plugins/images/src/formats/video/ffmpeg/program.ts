import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { failure, unavailableError } from '@stripline/core/sdk';

const DEADLINE_MS = 120_000;

/** ffmpeg or ffprobe, at work on one of the user's files. */
export class Program {
  readonly child: ChildProcessWithoutNullStreams;
  /** Hears each line of the log. */
  onLog: (line: string) => void = () => {};
  readonly #title: string;
  readonly #closed: Promise<unknown>;
  #firstError: string | undefined;

  private constructor(command: string, args: readonly string[], file: string) {
    this.#title = `${command}, at work on ${file},`;
    this.child = spawn(command, ['-hide_banner', '-loglevel', 'level+info', ...args]);
    this.#closed = new Promise((resolve) => this.child.on('close', resolve));
    // A program that dies early is reported by `finish`.
    this.child.stdin.on('error', () => {});
    createInterface({ input: this.child.stderr }).on('line', (line) => {
      this.#firstError ??= /\[(?:error|fatal|panic)\] (?:file:.*: )?(.+?)\.?\s*$/.exec(line)?.[1];
      this.onLog(line);
    });
  }

  /** `file` is the user's name for the video, for messages. */
  static async start(
    command: 'ffmpeg' | 'ffprobe',
    args: readonly string[],
    file: string,
  ): Promise<Program> {
    const program = new Program(command, args, file);
    await once(program.child, 'spawn').catch(() => {
      throw unavailableError(
        'no-ffmpeg',
        `${file} needs ffmpeg, and ${command} is not on the PATH.`,
        'Install ffmpeg, or use a .y4m file or a folder of frames, which need nothing.',
      );
    });
    return program;
  }

  /** Waits for something that the program owes us. */
  async within<Value>(awaited: Promise<Value>): Promise<Value> {
    let timer: NodeJS.Timeout | undefined;
    const message = `${this.#title} did nothing for ${DEADLINE_MS / 1000} s.`;
    const late = new Promise<never>((_, reject) => {
      const giveUp = (): void =>
        reject(failure('timeout', message, 'Check the file and its disk.'));
      timer = setTimeout(giveUp, DEADLINE_MS);
    });
    return Promise.race([awaited, late]).finally(() => clearTimeout(timer));
  }

  /** Waits for the end, and gives the first error. ffmpeg logs some and still ends with 0. */
  async finish(): Promise<string | undefined> {
    const status = await this.within(this.#closed);
    return this.#firstError ?? (status === 0 ? undefined : 'it stopped with no reason given');
  }

  async stop(): Promise<void> {
    this.child.kill('SIGKILL');
    this.child.stdout.destroy();
    await this.within(this.#closed);
  }
}
