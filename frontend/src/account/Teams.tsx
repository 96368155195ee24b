import { Pencil, Plus, Users } from "lucide-react";
import { useState } from "react";
import { useLocation, useParams } from "wouter";
import { api, call, type Role, refresh, refreshSession, type Schemas, useGet, useSession, write } from "../api";
import { useTitle } from "../app/url";
import {
  Badge,
  Button,
  Empty,
  Failed,
  Form,
  FormDialog,
  format,
  Loading,
  NameDialog,
  Section,
  Segmented,
  SelectField,
  toastError,
} from "../ui";
import "./account.css";
import { ROLE_HELP, ROLES } from "./roles";
import { Secret } from "./Secret";

type Team = Schemas["Team"];

function Members({ team }: { team: Team }) {
  const { user } = useSession();
  const [removing, setRemoving] = useState<Schemas["Member"]>();
  const paramsOf = (user_id: number) => ({ path: { team_id: team.id, user_id } });
  const route = "/api/v1/teams/{team_id}/members/{user_id}/";
  const setRole = (id: number, role: Role) =>
    write(api.PATCH(route, { params: paramsOf(id), body: { role } })).then(() => refreshSession(), toastError);

  async function remove(id: number) {
    await call(api.DELETE(route, { params: paramsOf(id) }));
    await refreshSession();
    if (id !== user?.id) await refresh();
  }

  return (
    <Section level={2} title="Members" help="A member's role holds in every project of the team.">
      <ul className="list">
        {team.members.map((member) => (
          <li key={member.user} className="row spread">
            <strong className="grow">{member.username}</strong>
            {team.role === "owner" ? (
              <SelectField
                label={`Role of ${member.username}`}
                hideLabel
                options={ROLES}
                value={member.role}
                onChange={(role) => setRole(member.user, role)}
              />
            ) : (
              <Badge>{format.label(member.role)}</Badge>
            )}
            {(team.role === "owner" || member.user === user?.id) && (
              <Button onClick={() => setRemoving(member)}>{member.user === user?.id ? "Leave" : "Remove"}</Button>
            )}
          </li>
        ))}
      </ul>
      {removing && (
        <FormDialog
          title={`Take ${removing.username} out of ${team.name}?`}
          action="Confirm"
          danger
          onClose={() => setRemoving(undefined)}
          onSubmit={() => remove(removing.user)}
        >
          <p>Access to the team's projects ends at once, and only a new invitation brings it back. All work stays.</p>
        </FormDialog>
      )}
    </Section>
  );
}

function Invitations({ team }: { team: Team }) {
  const params = { path: { team_id: team.id } };
  const open = useGet("/api/v1/teams/{team_id}/invitations/", params);
  const [role, setRole] = useState<Role>("editor");
  const [created, setCreated] = useState<Schemas["CreatedInvitation"]>();
  const invite = () =>
    write(api.POST("/api/v1/teams/{team_id}/invitations/", { params, body: { role } })).then(setCreated);
  const withdraw = (invitation_id: number) =>
    write(api.DELETE("/api/v1/invitations/{invitation_id}/", { params: { path: { invitation_id } } })).catch(
      toastError,
    );
  return (
    <Section level={2} title="Invite someone">
      <Form action="Create invitation link" onSubmit={invite}>
        <Segmented label="Role" hideLabel options={ROLES} value={role} onChange={setRole} help={ROLE_HELP[role]} />
      </Form>
      {created && open.data?.some(({ id }) => id === created.id) && (
        <Secret label="Invitation link" value={created.url} help="It admits one person, and is shown only now." />
      )}
      <Failed error={open.error} retry={open.refetch} />
      <ul className="list">
        {open.data?.map((invitation) => (
          <li key={invitation.id} className="row spread">
            <span>
              {format.label(invitation.role)} <span className="help">open until {format.when(invitation.expires)}</span>
            </span>
            <Button onClick={() => withdraw(invitation.id)}>Withdraw</Button>
          </li>
        ))}
      </ul>
    </Section>
  );
}

function TeamCards({ id }: { id: number }) {
  const { data: team, error, refetch } = useGet("/api/v1/teams/{team_id}/", { path: { team_id: id } });
  if (!team) return error ? <Failed error={error} retry={refetch} /> : <Loading />;
  return (
    <div className="account-cards">
      <div className="card">
        <Members team={team} />
      </div>
      {team.role === "owner" && (
        <div className="card">
          <Invitations team={team} />
        </div>
      )}
    </div>
  );
}

export default function Teams() {
  useTitle("Teams");
  const { teams } = useSession();
  const { id } = useParams<{ id?: string }>();
  const [, navigate] = useLocation();
  const [dialog, setDialog] = useState<"new" | "rename">();
  const team = teams.find((other) => other.id === Number(id)) ?? teams.at(0);
  const close = () => setDialog(undefined);

  async function create(name: string) {
    const made = await call(api.POST("/api/v1/teams/", { body: { name } }));
    await refreshSession();
    navigate(`/teams/${made.id}`);
  }

  async function rename(team_id: number, name: string) {
    await write(api.PATCH("/api/v1/teams/{team_id}/", { params: { path: { team_id } }, body: { name } }));
    await refreshSession();
  }

  return (
    <div className="page">
      <div className="row">
        <h1 className="grow truncate">{team?.name ?? "Teams"}</h1>
        {team && teams.length > 1 && (
          <SelectField
            label="Team"
            hideLabel
            value={team.id}
            options={teams.map(({ id, name }) => ({ value: id, label: name }))}
            onChange={(chosen) => navigate(`/teams/${chosen}`)}
          />
        )}
        {team?.role === "owner" && (
          <Button icon={Pencil} onClick={() => setDialog("rename")}>
            Rename
          </Button>
        )}
        <Button icon={Plus} onClick={() => setDialog("new")}>
          New team
        </Button>
      </div>
      {team ? (
        <TeamCards key={team.id} id={team.id} />
      ) : (
        <Empty icon={Users} title="You are in no team">
          Make one, or ask a team's owner for an invitation link.
        </Empty>
      )}
      {dialog === "new" && <NameDialog title="New team" action="Create team" onClose={close} onSubmit={create} />}
      {dialog === "rename" && team && (
        <NameDialog
          title="Rename the team"
          name={team.name}
          onClose={close}
          onSubmit={(name) => rename(team.id, name)}
        />
      )}
    </div>
  );
}
