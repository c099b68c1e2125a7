import { type KeyboardEvent, type ReactNode, useEffect, useId, useRef, useState } from 'react';

interface VirtualListProps {
  readonly label: string;
  readonly count: number;
  readonly rowHeight: number;
  /** The chosen row, which is kept in view; -1 for none. */
  readonly current: number;
  readonly onChoose: (row: number) => void;
  readonly renderRow: (row: number) => ReactNode;
}

const SPARE_ROWS = 6;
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
  onChoose,
  renderRow,
}: VirtualListProps): ReactNode {
  const id = useId();
  const ref = useRef<HTMLDivElement>(null);
  const [scrolled, setScrolled] = useState(0);
  useEffect(() => {
    const list = ref.current;
    if (!list || current < 0) return;
    const top = current * rowHeight;
    list.scrollTop = Math.min(Math.max(list.scrollTop, top + rowHeight - list.clientHeight), top);
  }, [current, rowHeight]);

  const step = (event: KeyboardEvent): void => {
    const rows = KEY_STEPS[event.key];
    if (!rows || count === 0) return;
    event.preventDefault();
    onChoose(Math.min(Math.max(current + rows, 0), count - 1));
  };
  const first = Math.max(Math.floor(scrolled / rowHeight) - SPARE_ROWS, 0);
  const end = Math.min(first + Math.ceil(screen.height / rowHeight) + 2 * SPARE_ROWS, count);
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
      <div style={{ height: count * rowHeight, paddingTop: first * rowHeight }}>
        {Array.from({ length: end - first }, (_, offset) => first + offset).map((row) => (
          <div
            key={row}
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
  );
}
