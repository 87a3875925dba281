import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { LocalService } from '@stripline/daemon';
import * as generator from '@stripline/hdl/generator';
import { hasTool } from 'stripline/testing';
import { ROOT, scratchFolder } from '../product.fixture.ts';

export const TOOLS = { iverilog: hasTool('iverilog'), verilator: hasTool('verilator') };

/** Bits that a shift or a narrowing drops are unused by design. */
const LINT_FLAGS = ['--lint-only', '-Wall', '-Wno-UNUSEDSIGNAL', '--default-language', '1364-2005'];

const stock = await new LocalService().catalogue({ folder: ROOT, plugins: [] });

/** A catalogue and a source for an op, given by its name or as it is. */
export function sought(op, params = {}) {
  const isNamed = typeof op === 'string';
  const find = async (name) => (isNamed ? stock.find(name) : { plugin: 'test', operation: op });
  const source = { op: isNamed ? op : op.name, params, plugins: [], folder: ROOT };
  return [{ registry: stock.registry, find }, source];
}

async function run(folder, tool, ...words) {
  const { stdout, stderr } = await promisify(execFile)(tool, words, {
    cwd: folder,
    timeout: 170_000,
  });
  return stdout + stderr;
}

/** Generates cores into folders that go away after the file's tests. */
export function coreMaker() {
  const root = scratchFolder();
  let count = 0;
  return async (op, flags, params) => {
    const folder = join(root, `core${count++}`);
    const manifest = await generator.generate(...sought(op, params), flags, folder);
    const { top, files, testbench } = manifest;
    return {
      ...manifest,
      folder,
      async runTestbench() {
        const flags = ['-g2005', '-s', `${top}_testbench`, '-o', 'run'];
        await run(folder, 'iverilog', ...flags, ...files, testbench[0]);
        return (await run(folder, 'vvp', 'run')).replace(/^.*\$finish.*$/m, '').trim();
      },
      lint: () => run(folder, 'verilator', ...LINT_FLAGS, '--top-module', top, ...files),
      async verify(images, others = params) {
        const core = await generator.readManifest(folder);
        return generator.verifyCore({
          core,
          design: await generator.readDesign(folder, core),
          pipeline: await generator.pipelineOf(...sought(op, others)),
          images: images.map((image, at) => ({ name: `image ${at}`, image })),
        });
      },
    };
  };
}
