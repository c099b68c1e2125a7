import {
  type KeyboardEvent,
  type ReactNode,
  useEffect,
  useEffectEvent,
  useId,
  useLayoutEffect,
  useRef,
  useState,
} from 'react';

interface VirtualListProps {
  readonly label: string;
  readonly count: number;
  readonly rowHeight: number;
  /** The chosen row, which is brought into view; -1 for none. */
  readonly current: number;
  /** New rows come first. Those that the user has scrolled to then stay where they are. */
  readonly growsAtTop?: boolean;
  readonly keyOf?: (row: number) => number;
  /** Told the first row that is rendered, and the one after the last. */
  readonly onShown?: (range: readonly [first: number, end: number]) => void;
  readonly onChoose: (row: number) => void;
  readonly renderRow: (row: number) => ReactNode;
}

const SPARE_ROWS = 6;
/** Browsers cap an element's height, at 17 million device pixels or more. A longer list scrolls faster. */
const TALLEST = 5_000_000;
const KEY_STEPS: Readonly<Partial<Record<string, number>>> = {
  ArrowUp: -1,
  ArrowDown: 1,
  PageUp: -10,
  PageDown: 10,
};

/** A list box that renders only the rows in view, however many there are. */
export function VirtualList({
  label,
  count,
  rowHeight,
  current,
  growsAtTop,
  keyOf = (row) => row,
  onShown,
  onChoose,
  renderRow,
}: VirtualListProps): ReactNode {
  const id = useId();
  const ref = useRef<HTMLDivElement>(null);
  const [scrolled, setScrolled] = useState(0);
  const [viewHeight, setViewHeight] = useState(0);
  const height = Math.min(count * rowHeight, TALLEST);
  // How far the rows move for each pixel that is scrolled.
  const ratio = height < TALLEST ? 1 : (count * rowHeight - viewHeight) / (height - viewHeight);
  const first = Math.min(
    Math.max(Math.floor((scrolled * ratio) / rowHeight) - SPARE_ROWS, 0),
    count,
  );
  const end = Math.min(first + Math.ceil(viewHeight / rowHeight) + 2 * SPARE_ROWS, count);
  useEffect(() => onShown?.([first, end]), [onShown, first, end]);

  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ target }]) => setViewHeight(target.clientHeight));
    if (ref.current) observer.observe(ref.current);
    return () => observer.disconnect();
  }, []);

  const last = useRef({ count, current: -1, ratio });
  const keepInView = useEffectEvent(() => {
    const [list, before] = [ref.current, last.current];
    last.current = { count, current, ratio };
    if (!list) return;
    const added = growsAtTop ? count - before.count : 0;
    const top = list.scrollTop * (added > 0 ? before.ratio : ratio);
    if (added > 0 && top > 0) list.scrollTop = (top + added * rowHeight) / ratio;
    else if (added <= 0 && current >= 0 && current !== before.current) {
      const rowTop = current * rowHeight;
      list.scrollTop =
        Math.min(Math.max(top, rowTop + rowHeight - list.clientHeight), rowTop) / ratio;
    }
    setScrolled(list.scrollTop);
  });
  useLayoutEffect(() => keepInView(), [count, current, ratio]);

  const step = (event: KeyboardEvent): void => {
    const rows = KEY_STEPS[event.key];
    if (!rows || count === 0 || event.defaultPrevented) return;
    event.preventDefault();
    onChoose(Math.min(Math.max(current + rows, 0), count - 1));
  };
  return (
    <div
      ref={ref}
      className="virtual-list"
      role="listbox"
      tabIndex={0}
      aria-label={label}
      aria-activedescendant={current >= first && current < end ? `${id}-${current}` : undefined}
      onScroll={({ currentTarget }) => setScrolled(currentTarget.scrollTop)}
      onKeyDown={step}
    >
      <div style={{ height, overflow: 'clip' }}>
        <div style={{ position: 'relative', top: first * rowHeight - scrolled * (ratio - 1) }}>
          {Array.from({ length: end - first }, (_, offset) => first + offset).map((row) => (
            <div
              key={keyOf(row)}
              id={`${id}-${row}`}
              role="option"
              aria-selected={row === current}
              aria-posinset={row + 1}
              aria-setsize={count}
              style={{ height: rowHeight }}
              onClick={() => onChoose(row)}
            >
              {renderRow(row)}
            </div>
          ))}
        </div>
      </div>
    </div>
  );
}
