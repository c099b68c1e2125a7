import { sidesOf } from '../boundary';
import { areInLine, clipConvex, lineThrough, type Loop } from './flat';
import { meetInPlan } from './host';
import type { Placement } from './place';

/** From the least to the most that two supports can share. */
const CONTACTS = ['nothing', 'point', 'side', 'area'] as const;

/** How two supports clash, if they do. They may share a side, but not an area or a lone point. */
export function clashOf(a: Placement, b: Placement): 'point' | 'area' | undefined {
  if (!meetInPlan(a.bounds, b.bounds)) return undefined;
  const shared = a.parts.flatMap((one) =>
    b.parts.map((other) => CONTACTS.indexOf(contactOf(one.support, other.support))),
  );
  const most = CONTACTS[Math.max(...shared)];
  return most === 'point' || most === 'area' ? most : undefined;
}

function contactOf(a: Loop, b: Loop): (typeof CONTACTS)[number] {
  const common = sidesOf(b).reduce(
    (rest, [from, to]) => clipConvex(rest, lineThrough(from, to)),
    a,
  );
  if (common.length < 2) return CONTACTS[common.length];
  const isLine = common.every((point) => areInLine(common[0], common[1], point));
  return isLine ? 'side' : 'area';
}
