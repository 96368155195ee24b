import { Keyboard, Trash2 } from "lucide-react";
import { useState } from "react";
import { api, write } from "../api";
import { useTitle, useUrlState } from "../app";
import { useEditableTeams } from "../projects/NewProject";
import { ChooseFiles, FileIntake } from "../site/uploads/FileIntake";
import { Button, FormDialog, SelectField } from "../ui";
import { Catalogue, type Listed } from "./Catalogue";
import { RatedTypeDialog } from "./RatedTypeDialog";

export default function CataloguePage() {
  useTitle("Turbines");
  const teams = useEditableTeams();
  const [team, setTeam] = useState<number | undefined>(teams[0]?.id);
  const [typing, setTyping] = useState(false);
  const [removing, setRemoving] = useState<Listed>();
  const [, setChosen] = useUrlState("type", "");
  const show = (id: number) => setChosen(String(id));
  const remove = ({ id }: Listed) =>
    write(api.DELETE("/api/v1/turbine-types/{turbine_type_id}/", { params: { path: { turbine_type_id: id } } }));
  const removal = (type: Listed) =>
    teams.some(({ id }) => id === type.team) && (
      <Button icon={Trash2} onClick={() => setRemoving(type)}>
        Remove
      </Button>
    );

  return (
    <div className="page">
      <div className="row">
        <div className="grow">
          <h1>Turbines</h1>
          <p className="help">
            Your teams' types and open reference turbines. Drop a .wtg, .pow, .owtg, .trbx, CSV, xlsx or windIO file
            here.
          </p>
        </div>
        {team !== undefined && (
          <>
            {teams.length > 1 && (
              <SelectField
                label="Add to the team"
                hideLabel
                options={teams.map(({ id, name }) => ({ value: id, label: `For ${name}` }))}
                value={team}
                onChange={setTeam}
              />
            )}
            <Button icon={Keyboard} onClick={() => setTyping(true)}>
              Type rated values
            </Button>
            <ChooseFiles label="Add a turbine file" primary />
            <FileIntake target={{ team }} onImported={({ ids }) => show(ids[0])} />
            {typing && <RatedTypeDialog team={team} onAdded={show} onClose={() => setTyping(false)} />}
          </>
        )}
      </div>
      <div className="card">
        <Catalogue action={removal} />
      </div>
      {removing && (
        <FormDialog
          title={`Remove ${removing.name}?`}
          action="Remove it"
          danger
          onSubmit={() => remove(removing)}
          onClose={() => setRemoving(undefined)}
        >
          <p>It leaves the catalogue. Scenarios that use it keep it.</p>
        </FormDialog>
      )}
    </div>
  );
}
