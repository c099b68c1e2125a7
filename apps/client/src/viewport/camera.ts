import { type Bounds, isEmptyBounds } from '@cohedra/geometry';
import { createStore } from 'zustand';
import { between, type Direction, fitted, INITIAL_VIEW, Lens, type Size, type View } from './view';

const GLIDE_MS = 220;
/** A little longer than the pause between a colleague's messages. */
const TRAIL_MS = 100;

/** The view of one workspace, and the moves between views. */
export class Camera {
  readonly store = createStore<Lens>(() => new Lens(INITIAL_VIEW, { width: 1, height: 1 }));
  /** Where the camera is, or is gliding to. */
  private goal = INITIAL_VIEW;
  private glide = 0;
  private readonly steeringListeners = new Set<() => void>();

  get lens(): Lens {
    return this.store.getState();
  }

  resize(size: Size): void {
    this.store.setState(new Lens(this.lens.view, size), true);
  }

  /** Calls the listener at each move but those of `trail`. Returns how to stop. */
  onSteered(listener: () => void): () => void {
    this.steeringListeners.add(listener);
    return () => this.steeringListeners.delete(listener);
  }

  jumpTo(view: View): void {
    this.steer(view, 0);
  }

  glideTo(view: View): void {
    this.steer(view, GLIDE_MS);
  }

  /** Keeps up with someone else's camera. */
  trail(view: View): void {
    this.move(view, TRAIL_MS, (time) => time);
  }

  /** Shows all of the box, from a new direction if one is given. */
  frame(bounds: Bounds, options: { direction?: Direction; atOnce?: boolean } = {}): void {
    const turned = { ...this.goal, ...options.direction };
    const view = isEmptyBounds(bounds) ? turned : fitted(turned, bounds, this.lens.size);
    this.steer(view, options.atOnce ? 0 : GLIDE_MS);
  }

  toggleProjection(): void {
    this.jumpTo({ ...this.goal, isOrthographic: !this.goal.isOrthographic });
  }

  private steer(view: View, milliseconds: number): void {
    for (const listener of this.steeringListeners) listener();
    this.move(view, milliseconds, (time) => time * time * (3 - 2 * time));
  }

  private move(view: View, milliseconds: number, ease: (time: number) => number): void {
    cancelAnimationFrame(this.glide);
    this.goal = view;
    const isAtOnce = milliseconds === 0 || matchMedia('(prefers-reduced-motion: reduce)').matches;
    const from = this.lens.view;
    const start = performance.now();
    const step = (): void => {
      const time = isAtOnce ? 1 : (performance.now() - start) / milliseconds;
      this.show(time < 1 ? between(from, view, ease(time)) : view);
      if (time < 1) this.glide = requestAnimationFrame(step);
    };
    step();
  }

  private show(view: View): void {
    this.store.setState(new Lens(view, this.lens.size), true);
  }
}
