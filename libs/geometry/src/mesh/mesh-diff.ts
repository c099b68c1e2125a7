import { compareText, sameJson } from '../core/json';
import { changedRowCount, diffTables } from '../core/table-diff';
import type { Mesh, MeshChange } from './mesh';

/** The least change that turns `before` into `after`. */
export function diffMeshes(before: Mesh, after: Mesh): MeshChange {
  return {
    tables: keysOfBoth(before.tables, after.tables)
      .filter((key) => before.tables.get(key) !== after.tables.get(key))
      .map((key) => [key, diffTables(before.table(key), after.table(key))] as const)
      .filter(([, change]) => changedRowCount(change) > 0),
    groups: keysOfBoth(before.groups, after.groups)
      .filter((name) => !sameJson(before.groups.get(name), after.groups.get(name)))
      .map((name) => [name, after.groups.get(name) ?? null] as const),
  };
}

function keysOfBoth(a: ReadonlyMap<string, unknown>, b: ReadonlyMap<string, unknown>): string[] {
  return [...new Set([...a.keys(), ...b.keys()])].sort(compareText);
}
