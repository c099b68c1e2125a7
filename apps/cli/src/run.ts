import { extname } from 'node:path';
import { EXPORT_FORMATS, writeModelFile } from '@cohedra/formats';
import type { Report } from '@cohedra/geometry';
import { parseCommandLine, printable, UsageError } from './failure';
import { writeOutput } from './files';
import { LocalModel } from './local-model';
import { atStep, readSteps } from './operations-file';

export async function run(args: string[]): Promise<number> {
  const { positionals: inputs, values } = parseCommandLine(args, {
    ops: { type: 'string' },
    output: { type: 'string', short: 'o' },
    format: { type: 'string' },
  });
  const { ops, output } = values;
  if (!output) throw new UsageError('run needs -o OUTPUT.');
  if (inputs.length === 0 && !ops)
    throw new UsageError('run needs an INPUT file, or --ops that make a body.');
  const format = chooseFormat(values.format ?? extname(output).slice(1));
  const steps = ops ? await readSteps(ops) : [];

  const model = new LocalModel();
  for (const input of inputs) print(await model.import(input));
  steps.forEach(({ type, params }, index) => {
    print(atStep(index, () => model.run(type, params)));
  });
  const { bytes, notes } = await writeModelFile(format, model.bodies);
  await writeOutput(output, bytes);
  print({ summary: `Wrote ${output}.`, notes });
  return 0;
}

function chooseFormat(wanted: string): string {
  const ids = EXPORT_FORMATS.map(({ id }) => id);
  const format = ids.find((id) => id === wanted.toLowerCase());
  if (format) return format;
  throw new UsageError(`Cannot write the format "${wanted}". The formats are ${ids.join(', ')}.`);
}

function print({ summary, notes }: Pick<Report, 'summary' | 'notes'>): void {
  console.log([summary, ...notes].map(printable).join('\n  '));
}
