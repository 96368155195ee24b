import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { Columns2, X } from "lucide-react";
import { liveQuery, useGet } from "../api";
import { useUrlState, useWorkspace } from "../app";
import { Button, DownloadLink, Empty, Failed, IconButton, Loading, Notice, Section, SelectField } from "../ui";
import { Charts } from "./Charts";
import "./compare.css";
import { type Comparison, chosenIds, colourOf, MOST_COMPARED, titleOf } from "./comparison";
import { FiguresTable, InputsTable } from "./FiguresTable";
import { Maps } from "./Maps";

const POLL_MS = 1000;

export default function ComparePage() {
  const { project, scenario, openPanel } = useWorkspace();
  const path = { project_id: project.id };
  const all = useGet("/api/v1/projects/{project_id}/scenarios/", { path });
  const [listed, setListed] = useUrlState("scenarios", "");
  const known = all.data?.map(({ id }) => id) ?? [];
  const ids = chosenIds(listed, known, scenario.id);
  const scenarios = ids.join(",");
  const comparison = useQuery({
    ...liveQuery("/api/v1/projects/{project_id}/comparison/", { path, query: { scenarios } }),
    enabled: ids.length > 1,
    placeholderData: keepPreviousData,
    refetchInterval: ({ state }) => Boolean(state.data?.scenarios.some(({ running }) => running.length)) && POLL_MS,
  });

  if (!all.data) return all.error ? <Failed error={all.error} retry={all.refetch} /> : <Loading />;
  if (all.data.length < 2) {
    return (
      <Empty
        icon={Columns2}
        title="There is only one scenario"
        action={<Button onClick={() => openPanel("optimise")}>Optimise this one</Button>}
      >
        Duplicate it from the scenario menu, or optimise it, and compare them here.
      </Empty>
    );
  }

  const choices = all.data.map(({ id, name }) => ({ value: id, label: name }));
  const unused = choices.filter(({ value }) => !ids.includes(value));
  const choose = (next: number[]) => setListed(next.join(","));
  // Choosing a scenario that is already shown swaps the two.
  const put = (place: number, chosen: number) =>
    choose(ids.map((id, n) => (n === place ? chosen : id === chosen ? ids[place] : id)));
  const report = (ending: string) => `/api/v1/projects/${project.id}/comparison.${ending}?scenarios=${scenarios}`;

  return (
    <div className="page compare">
      <h2 className="visually-hidden">Comparison of scenarios</h2>
      <div className="compare-picker">
        {ids.map((id, place) => (
          <div key={id} className="compare-choice" style={{ borderColor: colourOf(place) }}>
            <SelectField
              label={titleOf({ name: place ? "compared" : "baseline" }, place)}
              options={choices}
              value={id}
              onChange={(chosen) => put(place, chosen)}
            />
            {ids.length > 2 && (
              <IconButton
                icon={X}
                label="Leave this scenario out"
                onClick={() => choose(ids.filter((other) => other !== id))}
              />
            )}
          </div>
        ))}
        {ids.length < MOST_COMPARED && unused.length > 0 && (
          <Button onClick={() => choose([...ids, unused[0].value])}>Add a scenario</Button>
        )}
        <span className="grow" />
        {ids.length > 1 && (
          <>
            <DownloadLink href={report("pdf")}>Report (PDF)</DownloadLink>
            <DownloadLink href={report("xlsx")}>Report (xlsx)</DownloadLink>
          </>
        )}
      </div>
      <Failed error={comparison.error} retry={comparison.refetch} />
      {ids.length < 2 ? (
        <Notice>Add a second scenario to compare this one with.</Notice>
      ) : comparison.data ? (
        <Findings comparison={comparison.data} />
      ) : (
        !comparison.error && <Loading>Comparing…</Loading>
      )}
    </div>
  );
}

function Findings({ comparison }: { comparison: Comparison }) {
  const { scenarios, differing_inputs: inputs } = comparison;
  return (
    <>
      {scenarios.map(
        (one, place) =>
          one.problem && (
            <Notice key={one.id} tone="warning">{`${titleOf(one, place)} has no yield: ${one.problem}`}</Notice>
          ),
      )}
      {inputs.length > 0 && (
        <Notice tone="warning">{`These differ in more than their layouts: ${inputs.map(({ name }) => name).join(", ")}. The values are listed under the figures.`}</Notice>
      )}
      <Maps scenarios={scenarios} />
      <div className="card stack">
        <FiguresTable comparison={comparison} />
        <Section
          title="Inputs that differ"
          help={inputs.length ? undefined : "None: apart from their layouts, these scenarios have the same inputs."}
        >
          {inputs.length > 0 && <InputsTable comparison={comparison} />}
        </Section>
      </div>
      <Charts scenarios={scenarios} />
    </>
  );
}
