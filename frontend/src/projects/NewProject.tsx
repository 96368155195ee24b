import { useState } from "react";
import { useLocation } from "wouter";
import { api, call, multipart, useSession } from "../api";
import { Field, FormDialog, format, SelectField, TextField } from "../ui";

export const useEditableTeams = () => useSession().teams.filter((team) => team.role !== "viewer");

function useTeamChoice() {
  const teams = useEditableTeams();
  const [team, setTeam] = useState(teams[0].id);
  const options = teams.map(({ id, name }) => ({ value: id, label: name }));
  const field = teams.length > 1 && (
    <SelectField
      label="Team"
      options={options}
      value={team}
      onChange={setTeam}
      help="All its members will see the project."
    />
  );
  return { team, field };
}

export function NewProject({ onClose }: { onClose: () => void }) {
  const [name, setName] = useState("");
  const { team, field } = useTeamChoice();
  const [, navigate] = useLocation();
  const create = () =>
    call(api.POST("/api/v1/projects/", { body: { name, team } })).then(({ id }) => navigate(`/projects/${id}`));
  return (
    <FormDialog title="New project" action="Create project" onClose={onClose} onSubmit={create}>
      <TextField
        label="Name"
        required
        value={name}
        onChange={setName}
        help="Next you are led through the place, terrain, wind, turbine and boundary."
      />
      {field}
    </FormDialog>
  );
}

export function ImportProject({ onClose }: { onClose: () => void }) {
  const { limits } = useSession();
  const [file, setFile] = useState<File>();
  const { team, field } = useTeamChoice();
  const [, navigate] = useLocation();

  async function send() {
    if (file && file.size > limits.upload_bytes) {
      const megabytes = (bytes: number) => format.quantity(bytes / 2 ** 20, "MB");
      throw new Error(`The file has ${megabytes(file.size)}; the limit is ${megabytes(limits.upload_bytes)}.`);
    }
    const { id } = await call(api.POST("/api/v1/projects/import/", multipart({ file, team })));
    navigate(`/projects/${id}`);
  }

  const help =
    "A zip with one case file at its top and the files that it names, a windIO plant, or a project exported from Windrow. If anything in it is refused, nothing is stored.";
  return (
    <FormDialog title="Import a project" action="Import" onClose={onClose} onSubmit={send}>
      <Field label="Zip file" help={help}>
        {(control) => (
          <input
            {...control}
            type="file"
            accept=".zip"
            required
            onChange={(event) => setFile(event.target.files?.[0])}
          />
        )}
      </Field>
      {field}
    </FormDialog>
  );
}
