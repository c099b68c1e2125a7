import { type BodyKind, OPERATIONS } from '@cohedra/geometry';
import { REDO, UNDO } from '@cohedra/history';
import type { Peer } from '@cohedra/sdk';
import {
  Box,
  Copy,
  Cylinder,
  Eraser,
  FileUp,
  Grip,
  House,
  HousePlus,
  type LucideIcon,
  Move3d,
  Pencil,
  Pyramid,
  Redo2,
  Repeat2,
  Shrink,
  SlidersHorizontal,
  SquareRoundCorner,
  Trash2,
  Triangle,
  Undo2,
  Wrench,
} from 'lucide-react';

export const BODY_ICONS: Readonly<Record<BodyKind, LucideIcon>> = {
  mesh: Triangle,
  polyhedron: Box,
  points: Grip,
};

const EVENT_ICONS: Readonly<Partial<Record<string, LucideIcon>>> = {
  'body.box': Box,
  'body.cylinder': Cylinder,
  'body.house': House,
  'body.transform': Move3d,
  'body.convert': Repeat2,
  'body.duplicate': Copy,
  'body.rename': Pencil,
  'body.delete': Trash2,
  'file.import': FileUp,
  'vertex.remove': Shrink,
  'edge.fillet': SquareRoundCorner,
  'polyhedron.trihedralize': Pyramid,
  'superstructure.insert': HousePlus,
  'superstructure.change': SlidersHorizontal,
  'superstructure.remove': Eraser,
  [UNDO]: Undo2,
  [REDO]: Redo2,
};

/** An operation needs no icon of its own. */
export function iconOf(type: string): LucideIcon {
  return EVENT_ICONS[type] ?? Wrench;
}

export function titleOf(type: string): string {
  if (type === UNDO || type === REDO) return type === UNDO ? 'Undo' : 'Redo';
  return OPERATIONS.find((operation) => operation.type === type)?.title ?? type;
}

export function activityOf({ operation, version }: Peer): string {
  if (typeof version === 'number') return `At version ${version}`;
  return operation ? titleOf(operation) : '';
}
