import { useState } from "react";
import { Link, useLocation, useParams } from "wouter";
import { api, call, refreshSession, useComputed, useSession } from "../api";
import { Failed, Form, Loading, TextField } from "../ui";
import { Doorway, NewPassword } from "./Doorway";

export default function Join() {
  const path = useParams<{ secret: string }>();
  const { user } = useSession();
  const offer = useComputed("/api/v1/join/{secret}/", { path: { secret: path.secret } }, null);
  const [account, setAccount] = useState({ username: "", email: "", password: "" });
  const [here, navigate] = useLocation();
  const bind = (key: keyof typeof account) => ({
    value: account[key],
    onChange: (text: string) => setAccount({ ...account, [key]: text }),
  });

  async function join() {
    await call(api.POST("/api/v1/join/{secret}/", { params: { path }, body: user ? {} : account }));
    await refreshSession();
    navigate("/", { replace: true });
  }

  if (!offer.data) {
    return (
      <Doorway title="Invitation">
        {offer.error ? <Failed error={offer.error} /> : <Loading />}
        <Link href="/">Go to Windrow</Link>
      </Doorway>
    );
  }
  const { team, role, invited_by } = offer.data;
  return (
    <Doorway title={`Join ${team}`}>
      <p>
        {invited_by} invites you as {role === "viewer" ? "a" : "an"} {role}.
      </p>
      <Form action={user ? `Join as ${user.username}` : "Create my account and join"} onSubmit={join}>
        {!user && (
          <>
            <TextField label="User name" autoComplete="username" required {...bind("username")} />
            <TextField
              label="Email address"
              type="email"
              help="Optional. Used only to reset your password."
              {...bind("email")}
            />
            <NewPassword {...bind("password")} />
          </>
        )}
      </Form>
      {!user && <Link href={`/sign-in?next=${encodeURIComponent(here)}`}>I have an account already</Link>}
    </Doorway>
  );
}
