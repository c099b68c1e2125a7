import { Eye, Search } from 'lucide-react';
import type { ReactNode } from 'react';
import { inWords } from '../forms/fields';
import { COMMANDS, OPERATION_COMMANDS } from '../workspace/commands';
import { useWatched } from '../workspace/context';
import { activeDraft } from '../workspace/state';
import { CommandButton } from './command-button';
import { iconOf } from './labels';

const CATEGORIES = [...new Set(OPERATION_COMMANDS.map(({ operation }) => operation.category))];

/** Every operation of the registry, by category. */
export function Ribbon(): ReactNode {
  const isViewer = useWatched(({ live }) => live.role === 'viewer');
  const open = useWatched((state) => activeDraft(state)?.operation);
  if (isViewer) {
    return (
      <div className="ribbon read-only">
        <Eye /> You can view, step through and export this model. Its owner can make you an editor.
      </div>
    );
  }
  return (
    <div className="ribbon" role="toolbar" aria-label="Operations">
      {CATEGORIES.map((category) => (
        <div key={category} role="group" aria-label={inWords(category)}>
          {OPERATION_COMMANDS.filter(({ operation }) => operation.category === category).map(
            (command) => (
              <CommandButton
                key={command.operation.type}
                command={command}
                icon={iconOf(command.operation.type)}
                className="tool"
                title={command.operation.description}
                aria-pressed={command.operation === open}
              >
                {command.title}
              </CommandButton>
            ),
          )}
        </div>
      ))}
      <span className="grow" />
      <CommandButton command={COMMANDS.search} icon={Search} />
    </div>
  );
}
