import { isPending, sameJson } from '@cohedra/geometry';
import { shownModel } from '../workspace/state';
import type { Workspace } from '../workspace/workspace';
import { highlightsOf } from './highlights';
import { type Box, Pointer } from './pointer';
import { Renderer } from './renderer';

/** Keeps a canvas showing the workspace, and lets the user steer it. Returns how to stop. */
export function connectViewport(
  canvas: HTMLCanvasElement,
  workspace: Workspace,
  showBox: (box: Box | undefined) => void,
): () => void {
  const renderer = new Renderer(canvas, workspace.camera);
  const pointer = new Pointer(canvas, workspace, showBox);
  const resize = (): void => {
    const { width, height } = canvas.getBoundingClientRect();
    if (width > 0 && height > 0) workspace.camera.resize({ width, height });
  };
  const observer = new ResizeObserver(resize);
  observer.observe(canvas);
  resize();

  const stops = [
    workspace.watch(
      (state) => [workspace.displayed, state.display, state.showsGrid, state.activeBody],
      (drawings, display, showsGrid, activeBody) => {
        const emphasised = drawings.size > 1 ? activeBody : undefined;
        renderer.showBodies(drawings, workspace.drawings, { display, showsGrid, emphasised });
      },
    ),
    workspace.watch(
      ({ selection, hover, draft, preview, live }) => [
        workspace.drawings,
        selection,
        hover,
        draft,
        preview.trouble,
        live.peers,
      ],
      () => renderer.showHighlights(highlightsOf(workspace)),
    ),
    frameNewBodies(workspace),
  ];
  return () => {
    for (const stop of stops) stop();
    observer.disconnect();
    pointer.dispose();
    renderer.dispose();
  };
}

/** Fits the view to the first bodies that appear, and to a preview that makes one. */
function frameNewBodies(workspace: Workspace): () => void {
  let wasEmpty = true;
  let lastBounds = workspace.bounds;
  return workspace.watch(
    () => [workspace.displayed],
    (displayed) => {
      const { bounds, camera, state } = workspace;
      const makesBody = [...displayed.keys()].some(isPending);
      if (wasEmpty && displayed.size > 0) camera.frame(bounds, { atOnce: true });
      else if (makesBody && !sameJson(bounds, lastBounds)) camera.frame(bounds);
      // Stepping through an empty version must not move the camera.
      wasEmpty = displayed.size === 0 && shownModel(state).bodies.size === 0 && !state.past;
      lastBounds = bounds;
    },
  );
}
