// The examples in each command's help. They run in this order, among the files of "samples".

import type { Command } from 'commander';

/** Each follows `stripline` and its command's name. */
export const EXAMPLES: Readonly<Record<string, readonly string[]>> = {
  samples: ['trial'],
  ops: [''],
  run: [
    'gaussian wafer.png -o smooth.png --size 5',
    '"box | sobel" in.png -o edges.png --board sim --link-trace link.jsonl',
  ],
  explain: ['harris wafer.png --board sim -o graph.svg'],
  doctor: [''],
  completion: ['bash > stripline.bash'],

  'daemon start': ['--port 0'],
  'daemon status': ['--json'],
  'daemon open': ['--no-browser'],
  'daemon logs': ['--lines 20'],
  'daemon unit': ['> stripline.service'],
  batch: ['optical-flow --manifest pairs.csv -o flows', 'gaussian scans -o smooth --size 5 --wait'],
  'jobs list': ['--limit 10'],
  'jobs show': ['last --state failed'],
  'jobs cancel': ['last'],
  'jobs retry': ['last'],
  'jobs wait': ['last --timeout 600'],
  'jobs export': ['last -o items.csv'],
  'jobs remove': ['last'],
  'daemon stop': [''],

  'hdl build': ['--board icebreaker --engines pipeline,morphology -o overlay'],
  'board list': [''],
  'board add': ['bench --port /dev/ttyUSB1'],
  'board flash': ['bench overlay'],
  'board info': ['sim'],
  'board selftest': ['sim'],
  'board monitor': ['sim --count 2'],
  'board poke': ['sim lastRow 7'],
  'board peek': ['sim lastRow'],
  'board trace': ['link.jsonl'],
  'board sim': ['--stdio --profile hx8k < /dev/null'],
  'board remove': ['bench'],

  'hdl plan': ['sobel --board ulx3s-25f --width 640'],
  'hdl explore': ['sobel in.png --board ulx3s-25f -o options.svg'],
  'hdl generate': ['sobel --width 128 --ii 2 -o core'],
  'hdl verify': ['core in.png'],

  'plugin new': ['acme -o acme'],
  'plugin test': ['acme'],
  'plugin check': ['acme'],
  'plugin add': ['./acme'],
  'plugin list': [''],
  'plugin remove': ['acme'],
};

/** The commands that do something, by all that is typed to reach them. */
export function leavesOf(parent: Command, prefix = ''): [name: string, command: Command][] {
  return parent.commands.flatMap((command) => {
    const name = prefix + command.name();
    return command.commands.length > 0 ? leavesOf(command, `${name} `) : [[name, command]];
  });
}

export function commandLines(name: string): string[] {
  return (EXAMPLES[name] ?? []).map((rest) => `stripline ${name} ${rest}`.trimEnd());
}

export function exampleText(name: string): string {
  return ['', 'Example:', ...commandLines(name).map((line) => `  ${line}`)].join('\n');
}
