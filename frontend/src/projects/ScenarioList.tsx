import { useState } from "react";
import { Link, useLocation } from "wouter";
import { api, type Project, useGet, write } from "../api";
import { scenarioPath } from "../app/url";
import { Button, Failed, Form, format, Section, TextField, toastError } from "../ui";

export const restoreScenario = (id: number) =>
  write(api.POST("/api/v1/scenarios/{scenario_id}/restore/", { params: { path: { scenario_id: id } } }));

export function ScenarioList({ project }: { project: Project }) {
  const path = { project_id: project.id };
  const deleted = useGet("/api/v1/projects/{project_id}/scenarios/", { path, query: { deleted: true } });
  const [name, setName] = useState("");
  const [, navigate] = useLocation();
  const isEditor = project.role !== "viewer";

  async function create() {
    const made = await write(
      api.POST("/api/v1/projects/{project_id}/scenarios/", { params: { path }, body: { name } }),
    );
    navigate(scenarioPath(project.id, made.id, "site"));
  }

  return (
    <>
      <ul className="list">
        {project.scenarios.map((scenario) => (
          <li key={scenario.id}>
            <Link href={scenarioPath(project.id, scenario.id, "results")}>{scenario.name}</Link>
            <p className="help">
              {format.count(scenario.turbine_count, "turbine")} · {format.power(scenario.capacity_kw)} · changed{" "}
              {format.when(scenario.updated)}
            </p>
            <p className="help">{scenario.description}</p>
          </li>
        ))}
      </ul>
      <Failed error={deleted.error} retry={deleted.refetch} />
      {Boolean(deleted.data?.length) && (
        <Section title="Deleted scenarios">
          <ul className="list">
            {deleted.data?.map((scenario) => (
              <li key={scenario.id} className="row spread">
                {scenario.name}
                <Button disabled={!isEditor} onClick={() => restoreScenario(scenario.id).catch(toastError)}>
                  Bring back
                </Button>
              </li>
            ))}
          </ul>
        </Section>
      )}
      {isEditor && (
        <Form action="Add an empty scenario" onSubmit={create}>
          <TextField label="Name of a new scenario" value={name} onChange={setName} required />
        </Form>
      )}
    </>
  );
}
