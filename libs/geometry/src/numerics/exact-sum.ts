/**
 * A sum of floats without rounding error, kept as non-overlapping partial sums (Shewchuk 1997).
 * Taking a term out again leaves no trace, so a running area or volume equals a fresh one.
 */
export class ExactSum {
  private partials: number[] = [];
  private count = 0;

  copy(): ExactSum {
    const twin = new ExactSum();
    twin.partials = this.partials.slice(0, this.count);
    twin.count = this.count;
    return twin;
  }

  add(term: number): void {
    const { partials } = this;
    let kept = 0;
    for (let i = 0; i < this.count; i++) {
      const sum = term + partials[i];
      const share = sum - term;
      const error = term - (sum - share) + (partials[i] - share);
      if (error !== 0) partials[kept++] = error;
      term = sum;
    }
    partials[kept] = term;
    this.count = kept + 1;
  }

  /** The float nearest to the exact sum. */
  value(): number {
    const { partials } = this;
    let sum = 0;
    for (let i = this.count - 1; i >= 0; i--) {
      const rounded = sum + partials[i];
      const error = partials[i] - (rounded - sum);
      sum = rounded;
      if (error === 0) continue;
      // An error of exactly half a unit was rounded to even, but smaller partials break that tie.
      const tipsOver = i > 0 && error < 0 === partials[i - 1] < 0;
      if (tipsOver && sum + 2 * error - sum === 2 * error) sum += 2 * error;
      break;
    }
    return sum;
  }
}
