import { useEffect, useState } from 'preact/hooks';

/** True while files are held over the page. */
export function useDrop(onDrop: (files: File[]) => void): boolean {
  const [isOver, setOver] = useState(false);
  useEffect(() => {
    const listening = new AbortController();
    const listen = (type: 'dragover' | 'dragleave' | 'drop'): void =>
      addEventListener(
        type,
        (event) => {
          if (!event.dataTransfer?.types.includes('Files')) return;
          event.preventDefault();
          setOver(type === 'dragover');
          if (type === 'drop') onDrop([...event.dataTransfer.files]);
        },
        { signal: listening.signal },
      );
    for (const type of ['dragover', 'dragleave', 'drop'] as const) listen(type);
    return () => listening.abort();
  }, [onDrop]);
  return isOver;
}
