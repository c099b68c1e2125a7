import { type Bounds, isEmptyBounds } from '@cohedra/geometry';
import { createStore } from 'zustand';
import { between, type Direction, fitted, INITIAL_VIEW, Lens, type Size, type View } from './view';

const GLIDE_MS = 220;

/** The view of one workspace, and the moves between views. */
export class Camera {
  readonly store = createStore<Lens>(() => new Lens(INITIAL_VIEW, { width: 1, height: 1 }));
  /** Where the camera is, or is gliding to. */
  private goal = INITIAL_VIEW;
  private glide = 0;

  get lens(): Lens {
    return this.store.getState();
  }

  resize(size: Size): void {
    this.store.setState(new Lens(this.lens.view, size), true);
  }

  jumpTo(view: View): void {
    cancelAnimationFrame(this.glide);
    this.goal = view;
    this.show(view);
  }

  /** Shows all of the box, from a new direction if one is given. */
  frame(bounds: Bounds, options: { direction?: Direction; atOnce?: boolean } = {}): void {
    const turned = { ...this.goal, ...options.direction };
    const view = isEmptyBounds(bounds) ? turned : fitted(turned, bounds, this.lens.size);
    if (options.atOnce || matchMedia('(prefers-reduced-motion: reduce)').matches) this.jumpTo(view);
    else this.glideTo(view);
  }

  toggleProjection(): void {
    this.jumpTo({ ...this.goal, isOrthographic: !this.goal.isOrthographic });
  }

  private glideTo(view: View): void {
    cancelAnimationFrame(this.glide);
    this.goal = view;
    const from = this.lens.view;
    const start = performance.now();
    const step = (): void => {
      const time = (performance.now() - start) / GLIDE_MS;
      this.show(time < 1 ? between(from, view, time * time * (3 - 2 * time)) : view);
      if (time < 1) this.glide = requestAnimationFrame(step);
    };
    step();
  }

  private show(view: View): void {
    this.store.setState(new Lens(view, this.lens.size), true);
  }
}
