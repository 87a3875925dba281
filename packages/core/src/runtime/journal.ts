import type { BackendReports } from '../sdk/backend.ts';
import type { Progress } from '../sdk/operation.ts';
import type { Placement } from './placement.ts';

/** What a job has to say for itself. Repeats are dropped, so that a long clip does not grow it. */
export class Journal {
  readonly warnings: string[] = [];
  readonly placement: Placement[] = [];
  readonly backends: BackendReports = {};
  readonly progress: (progress: Progress) => void;

  constructor(onProgress: (progress: Progress) => void = () => {}) {
    this.progress = onProgress;
  }

  readonly warn = (message: string): void => {
    if (!this.warnings.includes(message)) this.warnings.push(message);
  };

  place(entry: Placement): void {
    const isRepeat = ({ stage, backend }: Placement): boolean =>
      stage === entry.stage && backend === entry.backend;
    if (!this.placement.some(isRepeat)) this.placement.push(entry);
  }
}
