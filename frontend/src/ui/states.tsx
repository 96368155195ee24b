import { CircleAlert, CircleCheck, Info, type LucideIcon, TriangleAlert } from "lucide-react";
import { Component, Fragment, type ReactNode, Suspense } from "react";
import { Button } from "./Button";

export type Tone = "info" | "good" | "warning" | "error";

const ICONS = { info: Info, good: CircleCheck, warning: TriangleAlert, error: CircleAlert };

/** A message from the server, with its `quoted` names set as code. */
export function Message({ text }: { text: string }) {
  return text
    .split("`")
    .map((part, index) => <Fragment key={index}>{index % 2 ? <code>{part}</code> : part}</Fragment>);
}

export function Notice({ tone = "info", action, children }: { tone?: Tone; action?: ReactNode; children: ReactNode }) {
  const Icon = ICONS[tone];
  return (
    <div className={`notice ${tone}`} role={tone === "error" ? "alert" : undefined}>
      <Icon size={16} />
      <div>{typeof children === "string" ? <Message text={children} /> : children}</div>
      {action}
    </div>
  );
}

export function Warnings({ warnings }: { warnings: readonly string[] | undefined }) {
  return [...new Set(warnings)].map((warning) => (
    <Notice key={warning} tone="warning">
      {warning}
    </Notice>
  ));
}

export function messageOf(error: unknown): string {
  const text = error instanceof Error ? error.message : String(error);
  return text.replace(/^[a-z](?=[a-z]* )/, (first) => first.toUpperCase());
}

/** Shows nothing while there is no error. */
export function Failed({ error, retry }: { error: unknown; retry?: () => void }) {
  if (!error) return null;
  return (
    <Notice tone="error" action={retry && <Button onClick={() => retry()}>Try again</Button>}>
      {messageOf(error)}
    </Notice>
  );
}

export function Loading({ children = "Loading…" }: { children?: ReactNode }) {
  return (
    <p className="loading" role="status">
      <span className="spinner" />
      {children}
    </p>
  );
}

interface EmptyProps {
  title: string;
  icon?: LucideIcon;
  action?: ReactNode;
  /** What to do next. */
  children?: ReactNode;
}

export function Empty({ title, icon: Icon, action, children }: EmptyProps) {
  return (
    <div className="empty">
      {Icon && <Icon size={28} strokeWidth={1.5} />}
      <strong>{title}</strong>
      {children && <p>{children}</p>}
      {action}
    </div>
  );
}

export function Progress({ fraction, children }: { fraction?: number; children: string }) {
  return (
    <div className="progress">
      <progress value={fraction} aria-label="Progress" />
      <span className="help">{children}</span>
    </div>
  );
}

export function Badge({ tone, children }: { tone?: Tone; children: ReactNode }) {
  return <span className={`badge ${tone ?? ""}`}>{children}</span>;
}

interface GuardProps {
  name: string;
  /** Replaces the spinner while the part's code loads. */
  loading?: ReactNode;
  children: ReactNode;
}

/** Keeps a part that fails, or is still loading, from taking the rest of the page with it. */
export class Guard extends Component<GuardProps, { error?: unknown }> {
  state: { error?: unknown } = {};

  static getDerivedStateFromError(error: unknown) {
    return { error };
  }

  render() {
    const { name, loading = <Loading />, children } = this.props;
    if (!this.state.error) return <Suspense fallback={loading}>{children}</Suspense>;
    return (
      <Notice tone="error" action={<Button onClick={() => location.reload()}>Reload</Button>}>
        {`${name} could not be shown. Your saved work is safe. ${messageOf(this.state.error)}`}
      </Notice>
    );
  }
}
