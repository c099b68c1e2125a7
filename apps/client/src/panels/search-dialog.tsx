import { type KeyboardEvent, type ReactNode, useId, useState } from 'react';
import { Dialog } from '../ui/dialog';
import { formatKeys } from '../ui/format';
import { type Command, COMMANDS, EVERY_COMMAND, isEnabled } from '../workspace/commands';
import { useWorkspace } from '../workspace/context';

const MOST_LISTED = 12;

export function SearchDialog({ onClose }: { onClose: () => void }): ReactNode {
  const workspace = useWorkspace();
  const id = useId();
  const [query, setQuery] = useState('');
  const [current, setCurrent] = useState(0);
  const words = query.toLowerCase().split(/\s+/);
  const matches = (text: string): boolean =>
    words.every((word) => text.toLowerCase().includes(word));
  const available = EVERY_COMMAND.filter(
    (command) => command !== COMMANDS.search && isEnabled(workspace, command),
  );
  const byTitle = available.filter(({ title }) => matches(title));
  const byDescription = available.filter(({ description = '' }) => matches(description));
  const found = [...new Set([...byTitle, ...byDescription])].slice(0, MOST_LISTED);

  const run = (command: Command | undefined): void => {
    if (!command) return;
    onClose();
    command.run(workspace);
  };
  const steer = (event: KeyboardEvent): void => {
    if (event.key === 'Enter') run(found.at(current));
    else if (event.key === 'ArrowDown') setCurrent(Math.min(current + 1, found.length - 1));
    else if (event.key === 'ArrowUp') setCurrent(Math.max(current - 1, 0));
    else return;
    event.preventDefault();
  };
  return (
    <Dialog title="Search commands" className="search" onClose={onClose}>
      <input
        role="combobox"
        aria-label="Command"
        aria-expanded
        aria-controls={id}
        aria-activedescendant={`${id}-${current}`}
        placeholder="Type an operation or a command"
        data-autofocus
        value={query}
        onKeyDown={steer}
        onChange={({ target }) => {
          setQuery(target.value);
          setCurrent(0);
        }}
      />
      <ul id={id} role="listbox" aria-label="Commands">
        {found.map((command, row) => (
          <li
            key={command.title}
            id={`${id}-${row}`}
            role="option"
            aria-selected={row === current}
            className="row"
            onClick={() => run(command)}
          >
            <span className="grow">{command.title}</span>
            {command.keys.length > 0 && <kbd>{formatKeys(command.keys[0])}</kbd>}
          </li>
        ))}
      </ul>
      {found.length === 0 && <p className="faint">No command matches.</p>}
    </Dialog>
  );
}
