import { useState } from "react";
import { api, call, refreshSession, type Schemas, useGet, useSession, write } from "../api";
import { useTitle } from "../app/url";
import { Button, Failed, Form, FormDialog, format, Section, TextField, toast } from "../ui";
import { NewPassword } from "./Doorway";
import { Secret } from "./Secret";

function Password() {
  const { user } = useSession();
  const [old, setOld] = useState("");
  const [password, setPassword] = useState("");

  async function change() {
    await call(api.POST("/api/v1/session/password/", { body: { old_password: old, password } }));
    setOld("");
    setPassword("");
    await refreshSession();
    toast("Your password is changed.", "good");
  }

  return (
    <Section
      level={2}
      title="Password"
      help={user?.has_password ? undefined : "You have none yet. Set one to sign in without a link."}
    >
      <Form action={user?.has_password ? "Change password" : "Set password"} onSubmit={change}>
        <input hidden readOnly autoComplete="username" value={user?.username} />
        {user?.has_password && (
          <TextField
            label="Present password"
            type="password"
            autoComplete="current-password"
            required
            value={old}
            onChange={setOld}
          />
        )}
        <NewPassword value={password} onChange={setPassword} />
      </Form>
    </Section>
  );
}

function Email() {
  const [email, setEmail] = useState(useSession().user?.email ?? "");

  async function save() {
    await call(api.PATCH("/api/v1/session/", { body: { email } }));
    await refreshSession();
    toast("Your address is saved.", "good");
  }

  return (
    <Section level={2} title="Email" help="Used only to reset a forgotten password.">
      <Form action="Save address" onSubmit={save}>
        <TextField label="Email address" hideLabel type="email" value={email} onChange={setEmail} />
      </Form>
    </Section>
  );
}

function Tokens() {
  const tokens = useGet("/api/v1/tokens/");
  const [name, setName] = useState("");
  const [created, setCreated] = useState<Schemas["CreatedToken"]>();
  const [revoking, setRevoking] = useState<Schemas["Token"]>();

  async function create() {
    setCreated(await write(api.POST("/api/v1/tokens/", { body: { name } })));
    setName("");
  }

  return (
    <Section level={2} title="API tokens" help="A script that sends a token acts as you, with your role in each team.">
      <Failed error={tokens.error} retry={tokens.refetch} />
      <ul className="list">
        {tokens.data?.map((token) => (
          <li key={token.id} className="row spread">
            <div>
              <strong>{token.name}</strong> <code>{token.prefix}…</code>
              <p className="help">{token.last_used ? `Last used ${format.when(token.last_used)}` : "Never used"}</p>
            </div>
            <Button variant="danger" aria-label={`Revoke ${token.name}`} onClick={() => setRevoking(token)}>
              Revoke
            </Button>
          </li>
        ))}
      </ul>
      {created && tokens.data?.some(({ id }) => id === created.id) && (
        <Secret
          label="Your new token"
          value={created.token}
          help="It is shown only now. Send it in the header “Authorization: Token …”."
        />
      )}
      <Form action="Create token" onSubmit={create}>
        <TextField label="Name of a new token" required value={name} onChange={setName} />
      </Form>
      {revoking && (
        <FormDialog
          title={`Revoke “${revoking.name}”?`}
          action="Revoke"
          danger
          onClose={() => setRevoking(undefined)}
          onSubmit={() =>
            write(api.DELETE("/api/v1/tokens/{token_id}/", { params: { path: { token_id: revoking.id } } }))
          }
        >
          <p>Scripts that use this token stop working at once. This cannot be undone.</p>
        </FormDialog>
      )}
    </Section>
  );
}

export default function Account() {
  useTitle("Account");
  return (
    <div className="page">
      <h1>Account of {useSession().user?.username}</h1>
      <div className="account-cards">
        <div className="stack">
          <div className="card">
            <Password />
          </div>
          <div className="card">
            <Email />
          </div>
        </div>
        <div className="card">
          <Tokens />
        </div>
      </div>
    </div>
  );
}
