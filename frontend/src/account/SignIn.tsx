import { useState } from "react";
import { Redirect, useSearch } from "wouter";
import { api, call, refreshSession, useSession } from "../api";
import { Form, Notice, TextField } from "../ui";
import { Doorway } from "./Doorway";

function AskForReset({ onBack }: { onBack: () => void }) {
  const [email, setEmail] = useState("");
  const [sent, setSent] = useState(false);
  const ask = () => call(api.POST("/api/v1/password-reset/", { body: { email } })).then(() => setSent(true));
  return (
    <Doorway title="Reset your password">
      <Form action="Send me a link" onSubmit={ask} onCancel={onBack}>
        <TextField label="Email address" type="email" autoComplete="email" required value={email} onChange={setEmail} />
        {sent && (
          <Notice tone="good">
            If an account has that address, a link is on its way. If none comes, ask whoever runs this server for a
            sign-in link.
          </Notice>
        )}
      </Form>
    </Doorway>
  );
}

export default function SignIn() {
  const { user } = useSession();
  const query = new URLSearchParams(useSearch());
  const [username, setUsername] = useState("");
  const [password, setPassword] = useState("");
  const [forgotten, setForgotten] = useState(false);
  const next = query.get("next") ?? "";

  if (user) return <Redirect replace to={/^\/\w/.test(next) ? next : "/"} />;
  if (forgotten) return <AskForReset onBack={() => setForgotten(false)} />;
  const signIn = () =>
    call(api.POST("/api/v1/session/", { body: { username, password } })).then(() => refreshSession({ newUser: true }));
  return (
    <Doorway title="Sign in">
      {query.get("link") === "expired" && (
        <Notice tone="warning">
          {
            "That sign-in link has been used or has expired. Sign in with your password; or, on the server, `windrow link NAME` prints a new link."
          }
        </Notice>
      )}
      <Form action="Sign in" onSubmit={signIn}>
        <TextField
          label="User name"
          autoComplete="username"
          autoCapitalize="none"
          required
          value={username}
          onChange={setUsername}
        />
        <TextField
          label="Password"
          type="password"
          autoComplete="current-password"
          required
          value={password}
          onChange={setPassword}
        />
      </Form>
      <button type="button" className="link" onClick={() => setForgotten(true)}>
        Forgotten your password?
      </button>
      <p className="help">New here? An owner of your team can send you an invitation link.</p>
    </Doorway>
  );
}
