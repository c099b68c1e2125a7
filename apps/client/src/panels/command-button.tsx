import type { LucideIcon } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';
import { formatKeys } from '../ui/format';
import type { MenuItem } from '../ui/menu';
import { type Command, isEnabled } from '../workspace/commands';
import { useWatched, useWorkspace } from '../workspace/context';
import type { Workspace } from '../workspace/workspace';

interface CommandButtonProps extends Omit<ComponentProps<'button'>, 'command'> {
  readonly command: Command;
  readonly icon?: LucideIcon;
}

/** Without children it shows only its icon. */
export function CommandButton({
  command,
  icon: Icon,
  children,
  ...rest
}: CommandButtonProps): ReactNode {
  const workspace = useWorkspace();
  const isOn = useWatched(() => isEnabled(workspace, command));
  const keys = command.keys.at(0);
  return (
    <button
      type="button"
      className={children ? 'button' : 'icon-button'}
      aria-label={children ? undefined : command.title}
      title={keys ? `${command.title} (${formatKeys(keys)})` : command.title}
      disabled={!isOn}
      onClick={() => command.run(workspace)}
      {...rest}
    >
      {Icon && <Icon />}
      {children}
    </button>
  );
}

export function menuItemOf(workspace: Workspace, command: Command, icon?: LucideIcon): MenuItem {
  return {
    title: command.title,
    icon,
    keys: command.keys.at(0),
    isDisabled: !isEnabled(workspace, command),
    onChosen: () => command.run(workspace),
  };
}
