import { type BodyFacts, counted, factsOf } from '@cohedra/geometry';
import { parseCommandLine, printable, UsageError } from './failure';
import { LocalModel } from './local-model';

export async function info(args: string[]): Promise<number> {
  const { positionals, values } = parseCommandLine(args, { json: { type: 'boolean' } });
  if (positionals.length !== 1) throw new UsageError('info takes one FILE.');
  const model = new LocalModel();
  const { notes } = await model.import(positionals[0]);
  const bodies = model.bodies.map(factsOf);
  if (values.json) console.log(JSON.stringify({ bodies, notes }, null, 2));
  else console.log([...bodies.flatMap(describe), ...notes].map(printable).join('\n'));
  return 0;
}

function describe({
  name,
  kind,
  vertices,
  faces,
  closed,
  area,
  volume,
  groups,
}: BodyFacts): string[] {
  const measure = (value: number): number => Number(value.toPrecision(6));
  const surface = [
    counted(faces, 'face'),
    closed ? 'closed' : 'not closed',
    `area ${measure(area)}`,
    ...(volume === null ? [] : [`volume ${measure(volume)}`]),
  ];
  return [
    `${name} (${kind})`,
    `  ${[counted(vertices, 'vertex', 'vertices'), ...(faces > 0 ? surface : [])].join(', ')}`,
    ...(groups.length > 0 ? [`  groups: ${groups.join(', ')}`] : []),
  ];
}
