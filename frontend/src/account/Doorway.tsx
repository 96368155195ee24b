import type { ReactNode } from "react";
import { Logo } from "../app/TopBar";
import { useTitle } from "../app/url";
import { TextField } from "../ui";
import "./account.css";

/** The frame of the pages that come before signing in. */
export function Doorway({ title, children }: { title: string; children: ReactNode }) {
  useTitle(title);
  return (
    <main className="doorway">
      <p className="brand">
        <Logo /> Windrow
      </p>
      <div className="card stack">
        <h1>{title}</h1>
        {children}
      </div>
      <p className="help">Wind farm layout on real terrain</p>
    </main>
  );
}

export function NewPassword(props: { value: string; onChange: (value: string) => void }) {
  const help = "A long phrase is best. Short and common ones are refused.";
  return <TextField label="New password" type="password" autoComplete="new-password" required help={help} {...props} />;
}
