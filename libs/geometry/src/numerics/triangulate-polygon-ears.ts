import { BoxTree } from './box-tree';
import { coincide, type Plan, pointsInward, turn } from './triangulate-polygon-ring';

/** Past this, ears are cut without looking for corners inside them, so that no input takes cubic time. */
const STEPS_PER_CORNER = 5000;
const MOST_DENTS_WITHOUT_TREE = 32;

/** Cuts a counter-clockwise ring of corners into `ring.length - 2` triangles. */
export function clipEars(plan: Plan, ring: readonly number[]): number[] {
  return new EarClipper(plan, ring).clipAll();
}

/** A node is a position in the ring, which may pass a corner more than once. */
class EarClipper {
  private readonly before: number[];
  private readonly after: number[];
  private readonly isCut: boolean[];
  /** The nodes that are not convex: if any node lies in a would-be ear, one of these does. */
  private readonly dents: number[];
  private readonly tree?: BoxTree;
  private readonly triangles: number[] = [];
  private remaining: number;
  private stepsLeft: number;
  /** Some node that is not cut. */
  private anchor = 0;

  constructor(
    private readonly plan: Plan,
    private readonly ring: readonly number[],
  ) {
    const { length } = ring;
    this.before = ring.map((_, node) => (node + length - 1) % length);
    this.after = ring.map((_, node) => (node + 1) % length);
    this.isCut = ring.map(() => false);
    this.remaining = length;
    this.stepsLeft = STEPS_PER_CORNER * length;
    this.dents = ring.map((_, node) => node).filter((node) => this.turnAt(node) <= 0);
    if (this.dents.length <= MOST_DENTS_WITHOUT_TREE) return;
    this.tree = new BoxTree(this.dents.length, (dent, box) => {
      const corner = ring[this.dents[dent]];
      box.set([plan.x[corner], plan.y[corner], 0, plan.x[corner], plan.y[corner], 0]);
    });
  }

  clipAll(): number[] {
    for (let node = 0; node < this.ring.length; node++) this.clipEmptyEars(node);
    while (this.remaining > 2) {
      if (this.stepsLeft <= 0) this.clip(this.anchor);
      else if (!this.clipRound()) this.clip(this.leastBadNode());
    }
    return this.triangles;
  }

  /** Tries every node, and again whenever it gets a new neighbour. Returns whether any was cut. */
  private clipRound(): boolean {
    const { remaining } = this;
    // A node that is put back goes to the end, which keeps ears small and so quick to test.
    const waiting = new Set(this.nodes());
    for (const node of waiting) {
      waiting.delete(node);
      if (this.remaining <= 2) break;
      if (this.isCut[node] || !this.isEar(node)) continue;
      this.clip(node);
      this.clipEmptyEars(this.before[node]);
      this.clipEmptyEars(this.after[node]);
      for (const neighbour of [this.before[this.anchor], this.anchor]) {
        waiting.delete(neighbour);
        waiting.add(neighbour);
      }
    }
    return this.remaining < remaining;
  }

  /** An edge of no length, or a spike of no width, needs a triangle of no area whatever we do. */
  private clipEmptyEars(start: number): void {
    const { plan, ring } = this;
    for (const pending = [start]; this.remaining > 2;) {
      const node = pending.pop();
      if (node === undefined) return;
      if (this.isCut[node]) continue;
      const [a, b, c] = [ring[this.before[node]], ring[node], ring[this.after[node]]];
      const isEmpty = coincide(plan, a, b) || (coincide(plan, a, c) && !this.isSlitEnd(node));
      if (!isEmpty) continue;
      this.clip(node);
      pending.push(this.before[node], this.after[node]);
    }
  }

  /** The end of a cut into the polygon, as opposed to the tip of a spike out of it. */
  private isSlitEnd(node: number): boolean {
    const { plan, ring, before, after } = this;
    const [from, base, to] = [before[before[node]], before[node], after[after[node]]];
    return pointsInward(plan, [ring[from], ring[base], ring[to]], ring[node]);
  }

  private isEar(node: number): boolean {
    if (this.turnAt(node) <= 0) return false;
    if (this.stepsLeft <= 0) return true;
    const { plan, ring, dents } = this;
    const [a, b, c] = [ring[this.before[node]], ring[node], ring[this.after[node]]];
    let isClear = true;
    const check = (dent: number): void => {
      this.stepsLeft--;
      isClear &&= this.isCut[dents[dent]] || !covers(plan, a, b, c, ring[dents[dent]]);
    };
    if (this.tree) {
      const { x, y } = plan;
      const min = [Math.min(x[a], x[b], x[c]), Math.min(y[a], y[b], y[c]), 0] as const;
      const max = [Math.max(x[a], x[b], x[c]), Math.max(y[a], y[b], y[c]), 0] as const;
      this.tree.search({ min, max }, check);
    } else {
      for (let dent = 0; dent < dents.length; dent++) check(dent);
    }
    return isClear;
  }

  /** For a ring with no ear, which crosses itself or has no area: the node that misplaces least. */
  private leastBadNode(): number {
    return this.nodes().reduce((best, node) =>
      Math.abs(this.turnAt(node)) < Math.abs(this.turnAt(best)) ? node : best,
    );
  }

  private clip(node: number): void {
    const { ring, before, after } = this;
    this.triangles.push(ring[before[node]], ring[node], ring[after[node]]);
    after[before[node]] = this.anchor = after[node];
    before[after[node]] = before[node];
    this.isCut[node] = true;
    this.remaining--;
  }

  private nodes(): number[] {
    const nodes = [this.anchor];
    while (nodes.length < this.remaining) nodes.push(this.after[nodes[nodes.length - 1]]);
    this.stepsLeft -= 10 * nodes.length;
    return nodes;
  }

  private turnAt(node: number): number {
    const { ring } = this;
    return turn(this.plan, ring[this.before[node]], ring[node], ring[this.after[node]]);
  }
}

/** Whether a corner lies in or on a triangle, other than at one of its own corners. */
function covers(plan: Plan, a: number, b: number, c: number, corner: number): boolean {
  return (
    !coincide(plan, corner, a) &&
    !coincide(plan, corner, b) &&
    !coincide(plan, corner, c) &&
    turn(plan, c, a, corner) >= 0 &&
    turn(plan, a, b, corner) >= 0 &&
    turn(plan, b, c, corner) >= 0
  );
}
