import { useState } from "react";
import { Link, useLocation, useParams } from "wouter";
import { api, call, refreshSession } from "../api";
import { Form } from "../ui";
import { Doorway, NewPassword } from "./Doorway";

export default function ResetPassword() {
  const { uid, token } = useParams<{ uid: string; token: string }>();
  const [password, setPassword] = useState("");
  const [, navigate] = useLocation();

  async function reset() {
    await call(api.POST("/api/v1/password-reset/confirm/", { body: { uid: Number(uid), token, password } }));
    await refreshSession({ newUser: true });
    navigate("/", { replace: true });
  }

  return (
    <Doorway title="Choose a new password">
      <Form action="Save and sign in" onSubmit={reset}>
        <NewPassword value={password} onChange={setPassword} />
      </Form>
      <Link href="/sign-in">Back to sign-in</Link>
    </Doorway>
  );
}
