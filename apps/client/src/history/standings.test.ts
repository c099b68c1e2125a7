import { AMEND, RESTORE, UNDO } from '@cohedra/history';
import { describe, expect, it } from 'vitest';
import { Outline } from '../testing/logs';
import { Standings } from './standings';

function marks({ log, head, events }: Outline) {
  const standings = new Standings(log, head);
  const versions = events.map(({ version }) => version);
  return {
    amended: versions.filter((version) => standings.isAmended(version)),
    undone: versions.filter((version) => standings.isUndone(version)),
  };
}

describe('the standing of events', () => {
  it('marks the amended operation and not those run again, until that is undone or restored', () => {
    const amended = () =>
      new Outline()
        .add()
        .add()
        .rewrite(AMEND, { changed: [1, 2] });
    expect(marks(amended())).toEqual({ amended: [1], undone: [] });
    expect(marks(amended().rewrite(UNDO, { changed: [1, 2] }, { target: 3 }))).toEqual({
      amended: [],
      undone: [3],
    });
    expect(marks(amended().rewrite(RESTORE, { off: [2], changed: [1] }))).toEqual({
      amended: [],
      undone: [2],
    });
  });

  it('knows that a merged operation comes after ours, although its version is lower', () => {
    const outline = new Outline().add().on('side').add().on('main').add().merge('side', [2]);
    expect(marks(outline.rewrite(AMEND, { changed: [2, 3] })).amended).toEqual([3]);
  });

  it('shows an amendment on another branch only once it is merged', () => {
    const outline = new Outline().add().on('side').add();
    outline.rewrite(AMEND, { changed: [2] }).on('main');
    expect(marks(outline).amended).toEqual([]);
    expect(marks(outline.merge('side', [2])).amended).toEqual([2]);
  });
});
