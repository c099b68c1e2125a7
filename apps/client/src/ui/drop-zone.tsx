import { FileUp, Lock } from 'lucide-react';
import { type ReactNode, useEffect, useEffectEvent, useState } from 'react';

interface DropZoneProps {
  readonly message: string;
  /** Without it, files are turned away. */
  readonly onFiles?: (files: File[]) => void;
}

/** Makes the whole window take dropped files, which the browser would otherwise open in its place. */
export function DropZone({ message, onFiles }: DropZoneProps): ReactNode {
  // Entering a child comes before leaving its parent, so the two are counted.
  const [depth, setDepth] = useState(0);
  const handle = useEffectEvent((event: DragEvent) => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    if (event.type === 'dragenter') setDepth((last) => last + 1);
    if (event.type === 'dragleave') setDepth((last) => Math.max(last - 1, 0));
    if (event.type !== 'drop') return;
    setDepth(0);
    if (event.dataTransfer.files.length > 0) onFiles?.([...event.dataTransfer.files]);
  });
  useEffect(() => {
    const listening = new AbortController();
    for (const type of ['dragenter', 'dragover', 'dragleave', 'drop'] as const) {
      addEventListener(type, (event) => handle(event), { signal: listening.signal });
    }
    return () => listening.abort();
  }, []);
  if (depth === 0) return null;
  return (
    <div className="drop-zone">
      {onFiles ? <FileUp /> : <Lock />}
      {message}
    </div>
  );
}
