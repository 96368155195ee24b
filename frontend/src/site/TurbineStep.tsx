import { ArrowLeftRight, BookOpen, Trash2 } from "lucide-react";
import { useState } from "react";
import type { Scenario } from "../api";
import { useWorkspace } from "../app";
import { Catalogue, sizeOf } from "../catalog/Catalogue";
import { Button, Dialog, IconButton } from "../ui";
import { ChooseFiles } from "./uploads/FileIntake";
import { useSave } from "./useSave";

type TypeInUse = Scenario["turbine_types"][number];

export function TurbineStep() {
  const { project, scenario, canEdit } = useWorkspace();
  const save = useSave();
  const [choosing, setChoosing] = useState<{ replacing?: TypeInUse }>();
  const types = scenario.turbine_types;
  const without = (gone?: TypeInUse) =>
    types.filter(({ name }) => name !== gone?.name).map(({ name, turbine_type }) => ({ name, turbine_type }));

  async function choose(turbine_type: number) {
    const kept = without(choosing?.replacing);
    const known = kept.some((each) => each.turbine_type === turbine_type);
    if (await save({ turbine_types: known ? kept : [...kept, { turbine_type }] })) setChoosing(undefined);
  }

  return (
    <>
      {types.length > 0 && (
        <ul className="list">
          {types.map((type) => (
            <li key={type.name} className="row unbroken">
              <div className="grow">
                <strong>{type.name}</strong>
                <p className="help">{sizeOf(type)}</p>
              </div>
              <IconButton
                icon={ArrowLeftRight}
                label={`Replace ${type.name}`}
                disabled={!canEdit}
                onClick={() => setChoosing({ replacing: type })}
              />
              <IconButton
                icon={Trash2}
                label={`Remove ${type.name}`}
                disabled={!canEdit}
                onClick={() => save({ turbine_types: without(type) })}
              />
            </li>
          ))}
        </ul>
      )}
      {canEdit && (
        <div className="row">
          <Button icon={BookOpen} onClick={() => setChoosing({})}>
            From the catalogue
          </Button>
          <ChooseFiles label="Add a turbine file" />
        </div>
      )}
      <p className="help">
        {types.length
          ? "New turbines take the first type. Give others their type or hub height in the Layout panel."
          : "An open reference turbine; or your own as .wtg, .pow, .owtg, .trbx, CSV, xlsx or windIO."}
      </p>
      {choosing && (
        <Dialog
          title={choosing.replacing ? `Replace ${choosing.replacing.name}` : "Choose a turbine type"}
          wide
          onClose={() => setChoosing(undefined)}
        >
          <Catalogue
            team={project.team}
            action={({ id }) => (
              <Button variant="primary" onClick={() => choose(id)}>
                Use this type
              </Button>
            )}
          />
        </Dialog>
      )}
    </>
  );
}
