import { coincide } from '../exact-vector';
import { approximatePoint, type ExactPoint } from '../plane';

/** Gives one object for all equal points, whether or not they are in lowest terms. */
export class PointPool {
  private readonly byFloats = new Map<string, ExactPoint[]>();

  intern(point: ExactPoint): ExactPoint {
    const key = approximatePoint(point).join();
    const alike = this.byFloats.get(key) ?? [];
    const known = alike.find((other) => coincide(other, point));
    if (!known) this.byFloats.set(key, [...alike, point]);
    return known ?? point;
  }
}
