import { examine } from '@stripline/daemon';
import { type CommonOptions, printResult, table } from '../printing/output.ts';

export async function doctor(options: CommonOptions): Promise<void> {
  const findings = await examine();
  if (findings.some(({ state }) => state === 'fault')) process.exitCode = 1;
  printResult(options, { findings }, () =>
    table(
      findings.flatMap(({ name, state, detail, fix }) => [
        [state, name, detail],
        ...(fix ? [['', '', fix]] : []),
      ]),
    ),
  );
}
