import { writeModelFile } from '@cohedra/formats';
import { findOperation } from '@cohedra/geometry';
import { Workbench } from '../../../libs/geometry/src/testing/workbench';

/** An OBJ file of a block from (0, 0, 0) to (10, 10, 10), in a grid of half units. */
export async function blockFile(name = 'block.obj') {
  const bench = new Workbench();
  bench.run(findOperation('body.box'), { size: [10, 10, 10], divisions: 20 });
  return { name, bytes: (await writeModelFile('obj', [bench.body])).bytes };
}
