import { X } from "lucide-react";
import { useSyncExternalStore } from "react";
import { Button, IconButton } from "./Button";
import { messageOf, Notice, type Tone } from "./states";

interface Toast {
  text: string;
  tone: Tone;
  action?: { label: string; run: () => void };
}

const SHOWN_MS = 7000;
const MOST_SHOWN = 3;
const listeners = new Set<() => void>();
let toasts: Toast[] = [];

function show(next: Toast[]) {
  toasts = next.slice(-MOST_SHOWN);
  for (const listener of listeners) listener();
}

function subscribe(listener: () => void) {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

const dismiss = (gone: Toast) => show(toasts.filter((other) => other !== gone));

/** A passing message. An error stays until it is dismissed. */
export function toast(text: string, tone: Tone = "info", action?: Toast["action"]) {
  const added = { text, tone, action };
  show([...toasts.filter((other) => other.text !== text), added]);
  if (tone !== "error") setTimeout(() => dismiss(added), SHOWN_MS);
}

export const toastError = (error: unknown) => toast(messageOf(error), "error");

export function Toasts() {
  const shown = useSyncExternalStore(subscribe, () => toasts);
  const buttons = (item: Toast) => (
    <>
      {item.action && (
        <Button
          onClick={() => {
            dismiss(item);
            item.action?.run();
          }}
        >
          {item.action.label}
        </Button>
      )}
      <IconButton icon={X} label="Dismiss" onClick={() => dismiss(item)} />
    </>
  );
  return (
    <div className="toasts" aria-live="polite">
      {shown.map((item) => (
        <Notice key={item.text} tone={item.tone} action={buttons(item)}>
          {item.text}
        </Notice>
      ))}
    </div>
  );
}
