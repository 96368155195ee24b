import { ChevronRight, type LucideIcon, X } from "lucide-react";
import { type FormEvent, type ReactNode, useEffect, useId, useRef, useState } from "react";
import { Button, IconButton } from "./Button";
import { Failed } from "./states";

interface SectionProps {
  id?: string;
  title: string;
  help?: ReactNode;
  actions?: ReactNode;
  /** Of its heading: 3 in a panel or a dialog, 2 straight under a page's title. */
  level?: 2 | 3;
  children?: ReactNode;
}

export function Section({ id, title, help, actions, level = 3, children }: SectionProps) {
  const Heading = `h${level}` as const;
  return (
    <section id={id} className="section">
      <header>
        <Heading>{title}</Heading>
        {actions}
      </header>
      {help && <p className="help">{help}</p>}
      {children}
    </section>
  );
}

export function Disclosure({ title, open, children }: { title: string; open?: boolean; children: ReactNode }) {
  return (
    <details className="disclosure" open={open}>
      <summary>
        <ChevronRight size={15} />
        {title}
      </summary>
      <div className="stack">{children}</div>
    </details>
  );
}

export interface Stat {
  label: string;
  value: ReactNode;
  note?: ReactNode;
}

/** Headline figures as tiles, or with `list` as lines of name and value. */
export function Stats({ items, list }: { items: readonly Stat[]; list?: boolean }) {
  return (
    <dl className={list ? "facts" : "stats"}>
      {items.map(({ label, value, note }) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd>{value}</dd>
          {note && <dd className="help">{note}</dd>}
        </div>
      ))}
    </dl>
  );
}

interface DialogProps {
  title: string;
  onClose: () => void;
  wide?: boolean;
  children: ReactNode;
}

/** Open for as long as it is rendered. */
export function Dialog({ title, onClose, wide, children }: DialogProps) {
  const dialog = useRef<HTMLDialogElement>(null);
  const id = useId();
  useEffect(() => {
    const opener = document.activeElement;
    dialog.current?.showModal();
    dialog.current?.querySelector<HTMLElement>("input, select, textarea")?.focus();
    return () => {
      if (opener instanceof HTMLElement) opener.focus();
    };
  }, []);
  return (
    <dialog ref={dialog} className={wide ? "dialog wide" : "dialog"} aria-labelledby={id} onClose={onClose}>
      <header>
        <h2 id={id}>{title}</h2>
        <IconButton icon={X} label="Close" onClick={onClose} />
      </header>
      <div className="stack">{children}</div>
    </dialog>
  );
}

interface FormProps {
  /** The words on the button. */
  action: string;
  /** A rejection is shown above the button, and what was typed stays. */
  onSubmit: () => unknown;
  onCancel?: () => void;
  disabled?: boolean;
  danger?: boolean;
  children?: ReactNode;
}

export function Form({ action, onSubmit, onCancel, disabled, danger, children }: FormProps) {
  const [busy, setBusy] = useState(false);
  const [error, setError] = useState<unknown>();

  async function submit(event: FormEvent) {
    event.preventDefault();
    event.stopPropagation();
    setBusy(true);
    setError(undefined);
    try {
      await onSubmit();
    } catch (fault) {
      setError(fault);
    }
    setBusy(false);
  }

  return (
    <form className="stack" onSubmit={submit}>
      {children}
      <Failed error={error} />
      <div className="row">
        <Button type="submit" variant={danger ? "danger" : "primary"} busy={busy} disabled={disabled}>
          {action}
        </Button>
        {onCancel && <Button onClick={onCancel}>Cancel</Button>}
      </div>
    </form>
  );
}

/** A dialog that holds one form, and closes once that has succeeded. */
export function FormDialog({ title, onClose, onSubmit, ...form }: FormProps & Pick<DialogProps, "title" | "onClose">) {
  async function submit() {
    await onSubmit();
    onClose();
  }
  return (
    <Dialog {...{ title, onClose }}>
      <Form {...form} onSubmit={submit} onCancel={onClose} />
    </Dialog>
  );
}

interface MenuProps {
  label: string;
  icon?: LucideIcon;
  /** What the button shows beside its icon. */
  text?: ReactNode;
  align?: "left" | "right";
  children: ReactNode;
}

/** A button that drops a list. Choosing a link or a `MenuItem`, Escape, or a click elsewhere closes it. */
export function Menu({ label, icon: Icon, text, align = "left", children }: MenuProps) {
  const [open, setOpen] = useState(false);
  const menu = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (!open) return;
    const listening = new AbortController();
    const closeIfDone = ({ type, target }: Event) => {
      if (!(target instanceof Element)) return;
      if (!menu.current?.contains(target) || (type === "click" && target.closest(".menu-item"))) setOpen(false);
    };
    const closeOnEscape = ({ key }: KeyboardEvent) => {
      if (key !== "Escape") return;
      setOpen(false);
      menu.current?.querySelector("button")?.focus();
    };
    document.addEventListener("click", closeIfDone, listening);
    document.addEventListener("focusin", closeIfDone, listening);
    document.addEventListener("keydown", closeOnEscape, listening);
    return () => listening.abort();
  }, [open]);
  return (
    <div className="menu" ref={menu}>
      <button
        type="button"
        className={text ? "button quiet" : "icon-button"}
        title={label}
        aria-label={label}
        aria-expanded={open}
        onClick={() => setOpen(!open)}
      >
        {Icon && <Icon size={17} />}
        {text}
      </button>
      {open && <div className={`menu-list ${align}`}>{children}</div>}
    </div>
  );
}

interface MenuItemProps {
  icon?: LucideIcon;
  onClick: () => void;
  disabled?: boolean;
  children: ReactNode;
}

export function MenuItem({ icon: Icon, children, ...button }: MenuItemProps) {
  return (
    <button type="button" className="menu-item" {...button}>
      {Icon && <Icon size={15} />}
      {children}
    </button>
  );
}
