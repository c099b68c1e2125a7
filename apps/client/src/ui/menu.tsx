import type { LucideIcon } from 'lucide-react';
import {
  type KeyboardEvent,
  type ReactNode,
  type ToggleEvent,
  useId,
  useRef,
  useState,
  Fragment,
} from 'react';
import { formatKeys } from './format';

export interface MenuItem {
  readonly title: string;
  readonly icon?: LucideIcon;
  readonly keys?: string;
  readonly detail?: string;
  readonly isDisabled?: boolean;
  readonly onChosen: () => unknown;
}

interface MenuProps {
  readonly label: string;
  readonly className?: string;
  readonly heading?: ReactNode;
  /** A function gives groups of items, and is called only while the menu is open. */
  readonly items: readonly MenuItem[] | (() => readonly (readonly MenuItem[])[]);
  /** The face of its button. */
  readonly children: ReactNode;
}

const MARGIN = 6;

export function Menu({
  label,
  className = 'icon-button',
  heading,
  items,
  children,
}: MenuProps): ReactNode {
  const id = useId();
  const button = useRef<HTMLButtonElement>(null);
  const [isOpen, setIsOpen] = useState(false);
  const groups = typeof items === 'function' ? (isOpen ? items() : []) : [items];
  const place = ({ currentTarget: menu, newState }: ToggleEvent<HTMLElement>): void => {
    menu.style.visibility = newState === 'open' ? 'visible' : 'hidden';
    const anchor = button.current?.getBoundingClientRect();
    if (newState !== 'open' || !anchor) return;
    const fitsBelow = anchor.bottom + menu.offsetHeight + MARGIN < innerHeight;
    menu.style.top = `${fitsBelow ? anchor.bottom + 4 : Math.max(anchor.top - menu.offsetHeight - 4, 0)}px`;
    menu.style.left = `${Math.min(anchor.left, innerWidth - menu.offsetWidth - MARGIN)}px`;
    enabledItems(menu).at(0)?.focus();
  };
  return (
    <>
      <button
        ref={button}
        type="button"
        className={className}
        popoverTarget={id}
        aria-haspopup="menu"
        aria-label={label}
        title={label}
      >
        {children}
      </button>
      <div
        id={id}
        popover="auto"
        role="menu"
        aria-label={label}
        className="menu"
        onBeforeToggle={({ newState }) => setIsOpen(newState === 'open')}
        onToggle={place}
        onKeyDown={moveFocus}
      >
        {heading && <div className="menu-heading">{heading}</div>}
        {groups
          .filter((group) => group.length > 0)
          .map((group, place) => (
            <Fragment key={place}>
              {place > 0 && <hr />}
              {group.map(({ title, icon: Icon, keys, detail, isDisabled, onChosen }) => (
                <button
                  key={title}
                  type="button"
                  role="menuitem"
                  disabled={isDisabled}
                  popoverTarget={id}
                  popoverTargetAction="hide"
                  onClick={onChosen}
                >
                  {Icon && <Icon />}
                  <span className="grow clip">{title}</span>
                  {detail && <span className="faint">{detail}</span>}
                  {keys && <kbd aria-hidden>{formatKeys(keys)}</kbd>}
                </button>
              ))}
            </Fragment>
          ))}
      </div>
    </>
  );
}

function moveFocus(event: KeyboardEvent<HTMLElement>): void {
  if (event.key !== 'ArrowDown' && event.key !== 'ArrowUp') return;
  event.preventDefault();
  const items = enabledItems(event.currentTarget);
  const next = items.indexOf(event.target as HTMLElement) + (event.key === 'ArrowDown' ? 1 : -1);
  items.at(next % items.length)?.focus();
}

function enabledItems(menu: HTMLElement): HTMLElement[] {
  return [...menu.querySelectorAll<HTMLElement>('button:enabled')];
}
