import type { Json } from '@cohedra/geometry';

/**
 * What OBJ has no statement for travels in comments, which other programs pass over:
 *
 *     # cohedra separate true           every object is a body of its own
 *     # cohedra groups ["north wall"]   the exact names behind the `g` line above
 *     # cohedra color [1, 0, 0]         the colour of the faces that follow, or null
 */
export type DirectiveName = 'separate' | 'groups' | 'color';

export function formatDirective(name: DirectiveName, value: Json): string {
  return `# cohedra ${name} ${JSON.stringify(value)}\n`;
}

export function parseDirective(comment: string): { name: string; value: unknown } | undefined {
  const match = /^#\s*cohedra\s+(\w+)\s+(.*)$/i.exec(comment);
  if (!match) return undefined;
  try {
    return { name: match[1].toLowerCase(), value: JSON.parse(match[2]) };
  } catch {
    return undefined;
  }
}

/** The names that the format and Blender use for "no group" and "no material". */
export const NO_GROUP = 'default';
export const NO_MATERIAL = '(null)';
