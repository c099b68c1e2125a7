import { z } from 'zod';
import { type ElementId, formatId, isPending } from '../../core/ids';
import { Refusal } from '../../core/refusal';
import { counted } from '../../core/words';
import { factsOf } from '../../model/body-facts';
import type { Descent } from '../../model/lineage';
import { hasElement } from '../../model/model';
import { diagonalOf } from '../../numerics/bounds';
import { quotientToNumber, rationalOf } from '../../numerics/rational';
import { defineOperation } from '../../operation/operation';
import { bodyParameter, coordinate, described, references } from '../../operation/parameters';
import { selectFaces } from '../../operation/selection';
import { asPolyhedron, type Conversion } from '../../polyhedron/as-polyhedron';
import { shiftPlane } from '../../polyhedron/exact-vector';
import { groupBy } from '../../polyhedron/group-by';
import { baseSolidOf } from '../../polyhedron/solid';
import { checkSuperstructures } from '../../polyhedron/superstructures/check';
import { Impasse, type ImpasseCode, orImpasse } from '../../polyhedron/trihedral/facet';
import { trihedralize } from '../../polyhedron/trihedral/trihedralize';
import { inheritIds, type Succession } from './inherit-ids';
import { reportOf } from './report';

const MOST_OFFSETS = 5000;
/** Shorter distances would only make the exact planes very long. */
const LEAST_DISTANCE = 1e-30;

const SMALLER = 'Try a smaller distance.';
const EXPLANATIONS: Readonly<Record<ImpasseCode, readonly [message: string, hint: string]>> = {
  'no-solution': [
    'No way of splitting the vertex of these faces keeps them all simple.',
    'Shift fewer of them, or shift them all by the same distance.',
  ],
  'not-local': ['These faces would touch or cross themselves.', SMALLER],
  'vertex-at-infinity': [
    'These faces would no longer meet: neighbours among them lie on parallel planes.',
    'Shift neighbours on one plane together, and stop short of closing a step between parallel faces.',
  ],
  'budget-spent': [
    'The search for a valid solid ran out of steps.',
    'Shift fewer faces, or by a smaller distance.',
  ],
  collision: ['These faces would pass through each other.', SMALLER],
  'solid-vanishes': ['Nothing of the solid would be left.', SMALLER],
};

const offset = z.strictObject({
  at: described(references, {
    title: 'Faces',
    description: 'The faces to shift. A triangle of a mesh stands for its whole flat face.',
    input: 'selection',
  }),
  distance: described(
    coordinate.refine((value) => value === 0 || Math.abs(value) >= LEAST_DISTANCE, {
      error: `Expected 0 or a size of at least ${LEAST_DISTANCE}`,
    }),
    {
      title: 'Distance',
      description: 'How far each moves along its outward normal. Negative is inward.',
      unit: 'length',
    },
  ),
});

export const polyhedronTrihedralize = defineOperation({
  type: 'polyhedron.trihedralize',
  revision: 1,
  title: 'Trihedralize',
  description:
    'Shifts faces, then splits each vertex whose faces no longer meet in one point into vertices ' +
    'of three faces. A closed mesh is converted to a polyhedron first.',
  category: 'building',
  bodyKinds: ['polyhedron', 'mesh'],
  selection: 'face',
  params: z.strictObject({
    body: bodyParameter,
    offsets: described(z.array(offset).max(MOST_OFFSETS).default([]), {
      title: 'Offsets',
      description: 'Faces to shift first. A face named more than once moves by its last distance.',
    }),
  }),
  suggest: ({ body, at }) => {
    const { bounds } = body ? factsOf(body) : { bounds: null };
    if (at.length === 0 || !bounds) return { offsets: [] };
    return { offsets: [{ at, distance: Number((diagonalOf(bounds) / 50).toPrecision(1)) }] };
  },
  run({ body, params: { offsets }, ids, progress }) {
    const picks = offsets.map(({ at, distance }) => ({ faces: selectFaces(body, at), distance }));
    const conversion = asPolyhedron(body, ids);
    const { distances, overruled } = distancesOf(picks, conversion);
    const before = baseSolidOf(conversion.polyhedron);
    const shifts = before.faces.map(({ source }) => distances.get(source.id) ?? 0);
    const targets = before.faces.map(({ plane }, i) =>
      shifts[i] === 0 ? plane : shiftPlane(plane, rationalOf(shifts[i])),
    );
    const after = orImpasse(() =>
      trihedralize(before, targets, ({ numerator, denominator }) => {
        progress(quotientToNumber(numerator, denominator), 'Shifting faces');
      }),
    );
    if (after instanceof Impasse) {
      const faces = after.faces.map((face) => before.faces[face].source.id);
      throw refusalOf(after.code, faces.length > 0 ? faces : [...distances.keys()], conversion);
    }

    const succession = inheritIds(conversion.polyhedron, after, ids);
    const { polyhedron } = succession;
    const lineage = chained(conversion.lineage, succession.lineage).filter(({ kind, child }) =>
      hasElement(polyhedron, kind, child),
    );
    const report = reportOf({
      before,
      after,
      shiftedFaces: shifts.filter((shift) => shift !== 0).length,
      splitVertices: splitCount(conversion, succession),
    });
    const notes = [
      ...conversion.notes,
      ...(overruled > 0
        ? [`Took the last of several distances for ${counted(overruled, 'face')}.`]
        : []),
      ...report.notes,
      ...checkSuperstructures(polyhedron).map(
        ({ id, problem, built }) =>
          `${formatId('superstructure', id)} ${built ? 'breaks a rule' : 'is left out of the solid'}. ${problem}`,
      ),
    ];
    return { bodies: [{ ...body, shape: polyhedron }], lineage, report: { ...report, notes } };
  },
});

function distancesOf(
  picks: readonly { faces: readonly ElementId[]; distance: number }[],
  { faceOf }: Conversion,
): { distances: Map<ElementId, number>; overruled: number } {
  const distances = new Map<ElementId, number>();
  const overruled = new Set<ElementId>();
  for (const { faces, distance } of picks) {
    for (const face of faces.map(faceOf)) {
      if ((distances.get(face) ?? distance) !== distance) overruled.add(face);
      distances.set(face, distance);
    }
  }
  return { distances, overruled: overruled.size };
}

/** Names the faces as the input body has them: for a mesh, by their triangles. */
function refusalOf(
  code: ImpasseCode,
  faces: readonly ElementId[],
  { lineage }: Conversion,
): Refusal {
  const triangles = groupBy(
    lineage.filter(({ kind }) => kind === 'face'),
    ({ child }) => child,
  );
  const elements = [...new Set(faces)]
    .flatMap((face) => triangles.get(face)?.map(({ parent }) => parent) ?? face)
    .map((face) => formatId('face', face));
  const [message, hint] = EXPLANATIONS[code];
  return new Refusal(code, message, { elements, hint });
}

/** The lineage of two steps as that of one, leaving out what lived only between them. */
function chained(first: readonly Descent[], second: readonly Descent[]): Descent[] {
  const heirs = groupBy(second, ({ kind, parent }) => formatId(kind, parent));
  const direct = first.flatMap(
    (descent) =>
      heirs
        .get(formatId(descent.kind, descent.child))
        ?.map(({ child }) => ({ ...descent, child })) ?? descent,
  );
  const all = [...direct, ...second.filter(({ parent }) => !isPending(parent))];
  return [...new Map(all.map((d) => [`${formatId(d.kind, d.parent)} ${d.child}`, d])).values()];
}

/** A conversion splits the vertices that its fitted planes leave over-constrained. */
function splitCount(conversion: Conversion, { splitVertices }: Succession): number {
  const parents = conversion.lineage
    .filter(({ kind }) => kind === 'vertex')
    .map(({ parent }) => parent);
  return new Set([...parents, ...splitVertices.filter((id) => !isPending(id))]).size;
}
