import { FileUp } from "lucide-react";
import { type ReactNode, useEffect, useRef, useState } from "react";
import { createPortal } from "react-dom";
import { Button } from "../../ui";
import { bundles } from "./bundles";
import type { Imported, Target, Upload } from "./types";
import { UploadDialog } from "./UploadDialog";
import "./uploads.css";

/** Files from the user's disk, or one that was uploaded before. */
export type Offered = File[] | Upload;

const offers = new EventTarget();
let lastKey = 0;

/** Hands files to the page's `FileIntake`. */
export const offer = (detail: readonly Offered[]) => offers.dispatchEvent(new CustomEvent("offer", { detail }));

/** Takes the files that are dropped on the window or chosen by a button, and shows them one at a time. */
export function FileIntake({ target, onImported }: { target: Target; onImported?: (result: Imported) => void }) {
  const [queue, setQueue] = useState<{ key: number; offered: Offered }[]>([]);
  const [hovering, setHovering] = useState(false);

  useEffect(() => {
    const listening = new AbortController();
    function drag(event: DragEvent) {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      setHovering(event.type === "dragover" || (event.type === "dragleave" && event.relatedTarget !== null));
      if (event.type === "drop") offer(bundles([...event.dataTransfer.files]));
    }
    function enqueue(event: Event) {
      const added = (event as CustomEvent<Offered[]>).detail.map((offered) => ({ key: ++lastKey, offered }));
      setQueue((waiting) => [...waiting, ...added]);
    }
    for (const type of ["dragover", "dragleave", "drop"] as const) window.addEventListener(type, drag, listening);
    offers.addEventListener("offer", enqueue, listening);
    return () => listening.abort();
  }, []);

  const [first] = queue;
  function finish(result?: Imported) {
    setQueue((waiting) => waiting.filter((each) => each !== first));
    if (result) onImported?.(result);
  }
  return createPortal(
    <>
      {hovering && <div className="drop-veil">Drop the files to read them</div>}
      {first && (
        <UploadDialog
          key={first.key}
          offered={first.offered}
          target={target}
          waiting={queue.length - 1}
          onClose={finish}
        />
      )}
    </>,
    document.body,
  );
}

export function ChooseFiles({ label, primary }: { label: string; primary?: boolean }) {
  const input = useRef<HTMLInputElement>(null);
  return (
    <>
      <Button icon={FileUp} variant={primary ? "primary" : "plain"} onClick={() => input.current?.click()}>
        {label}
      </Button>
      <input
        ref={input}
        type="file"
        multiple
        hidden
        onChange={({ target }) => {
          offer(bundles([...(target.files ?? [])]));
          target.value = "";
        }}
      />
    </>
  );
}

export function DropArea({ children }: { children: ReactNode }) {
  return (
    <div className="drop-area">
      <div className="row">
        <strong>Drop files anywhere, or</strong>
        <ChooseFiles label="Choose files" />
      </div>
      <p className="help">{children}</p>
    </div>
  );
}
