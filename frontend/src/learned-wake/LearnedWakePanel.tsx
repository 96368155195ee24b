import { useMutation } from "@tanstack/react-query";
import { useState } from "react";
import { api, multipart, type Schemas, write } from "../api";
import { RunControls, useRun, useWorkspace } from "../app";
import { useSetting } from "../model/useSetting";
import { Button, Empty, Failed, Field, Loading, Notice, Section, Segmented, SelectField } from "../ui";
import { Training } from "./Training";

const SOURCES = [
  { value: "eddy", label: "Eddy-viscosity fields" },
  { value: "file", label: "My own CFD" },
];

export default function LearnedWakePanel() {
  const { project, scenario, canEdit, openPanel } = useWorkspace();
  const run = useRun<Schemas["LearnedWake"]>("learn_wake");
  const [source, setSource] = useState("eddy");
  const [chosenType, setChosenType] = useState("");
  const upload = useMutation({
    mutationFn: (file: File) =>
      write(
        api.POST("/api/v1/projects/{project_id}/uploads/", {
          params: { path: { project_id: project.id } },
          ...multipart({ file }),
        }),
      ),
  });

  const types = scenario.turbine_types;
  if (types.length === 0) {
    return (
      <Empty title="No turbine type yet" action={<Button onClick={() => openPanel("site")}>Choose a turbine</Button>}>
        A wake is learned for one turbine type.
      </Empty>
    );
  }
  const type = types.find(({ name }) => name === chosenType) ?? types[0];
  const fromFile = source === "file";
  return (
    <>
      <Section title="Train" help="A neural network learns the wake's field from the inflow speed.">
        {types.length > 1 && (
          <SelectField
            label="Turbine type"
            value={type.name}
            onChange={setChosenType}
            options={types.map(({ name }) => ({ value: name, label: name }))}
          />
        )}
        <Segmented
          label="Learn from"
          value={source}
          onChange={setSource}
          options={SOURCES}
          help={fromFile ? undefined : "Ainslie's model, at this scenario's turbulence. These fields are not CFD."}
        />
        {fromFile && (
          <Field
            label="Wake fields"
            help="CSV or NetCDF on a grid of five or more inflow speeds: speed (m/s), distance and radius (rotor diameters), and deficit (a share of the inflow) or velocity (m/s)."
          >
            {(control) => (
              <input
                {...control}
                type="file"
                disabled={!canEdit}
                onChange={({ target }) => (target.files?.[0] ? upload.mutate(target.files[0]) : upload.reset())}
              />
            )}
          </Field>
        )}
        {upload.isPending && <Loading>Uploading…</Loading>}
        <Failed error={fromFile && upload.error} />
        {/* A model belongs to its turbine type, so later edits of the scenario do not make it stale. */}
        <RunControls
          run={{ ...run, stale: false }}
          options={{ turbine_type: type.name, upload: fromFile ? upload.data?.id : null }}
          action="Train the model"
          disabled={!canEdit || (fromFile && !upload.data)}
        />
      </Section>
      <Use />
      {run.loading && <Loading />}
      {run.result && <Training key={run.resultRun?.id} training={run.result} />}
    </>
  );
}

function Use() {
  const { scenario, canEdit } = useWorkspace();
  const wake = useSetting("wake");
  const untrained = scenario.turbine_types.filter((type) => !type.has_learned_wake).map((type) => type.name);
  if (untrained.length === scenario.turbine_types.length) return null;
  if (untrained.length > 0) return <Notice>To use learned wakes, train these too: {untrained.join(", ")}.</Notice>;
  if (scenario.settings.wake?.model === "learned") {
    return <Notice tone="good">This scenario uses the learned wake. The Model panel has the other models.</Notice>;
  }
  const use = () => wake.set({ ...wake.value, model: "learned" });
  return (
    <>
      <Notice
        action={
          <Button onClick={use} disabled={!canEdit}>
            Use the learned wake
          </Button>
        }
      >
        The model is stored with its turbine type.
      </Notice>
      <Failed error={wake.error} />
    </>
  );
}
