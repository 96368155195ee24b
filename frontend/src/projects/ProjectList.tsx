import { Download, Ellipsis, FolderOpen, Pencil, Plus, Trash2, Upload } from "lucide-react";
import { useState } from "react";
import { Link } from "wouter";
import { api, type ProjectSummary, useGet, write } from "../api";
import { useTitle } from "../app/url";
import {
  Button,
  Disclosure,
  Empty,
  Failed,
  format,
  Loading,
  Menu,
  MenuItem,
  NameDialog,
  TextField,
  toast,
  toastError,
} from "../ui";
import { ImportProject, NewProject, useEditableTeams } from "./NewProject";
import "./projects.css";

const SEARCH_FROM = 7;
const paramsOf = (project: ProjectSummary) => ({ path: { project_id: project.id } });
const restore = (project: ProjectSummary) =>
  write(api.POST("/api/v1/projects/{project_id}/restore/", { params: paramsOf(project) })).catch(toastError);

function ProjectCard({ project }: { project: ProjectSummary }) {
  const [renaming, setRenaming] = useState(false);
  const params = paramsOf(project);
  const rename = (name: string, description: string) =>
    write(
      api.PATCH("/api/v1/projects/{project_id}/", { params, body: { name, description, version: project.version } }),
    );

  async function remove() {
    await write(api.DELETE("/api/v1/projects/{project_id}/", { params }));
    toast(`Deleted “${project.name}”.`, "info", { label: "Bring it back", run: () => restore(project) });
  }

  return (
    <li className="card project-card">
      <div className="row spread">
        <h2>
          <Link href={`/projects/${project.id}`}>{project.name}</Link>
        </h2>
        <Menu label={`More for ${project.name}`} icon={Ellipsis} align="right">
          <MenuItem icon={Pencil} disabled={project.role === "viewer"} onClick={() => setRenaming(true)}>
            Rename…
          </MenuItem>
          <a className="menu-item" href={`/api/v1/projects/${project.id}/export.zip`} download>
            <Download size={15} /> Export the whole project
          </a>
          <MenuItem icon={Trash2} disabled={project.role !== "owner"} onClick={() => remove().catch(toastError)}>
            Delete
          </MenuItem>
        </Menu>
      </div>
      <p className="description">{project.description}</p>
      <footer className="help">
        {format.count(project.scenario_count, "scenario")} · changed {format.when(project.updated)}
        <br />
        {project.team_name} · {project.role}
      </footer>
      {renaming && (
        <NameDialog
          title="Rename the project"
          name={project.name}
          description={project.description}
          onSubmit={rename}
          onClose={() => setRenaming(false)}
        />
      )}
    </li>
  );
}

function DeletedProjects() {
  const { data = [] } = useGet("/api/v1/projects/", { query: { deleted: true } });
  if (!data.length) return null;
  return (
    <Disclosure title={format.count(data.length, "deleted project")}>
      <ul className="list card">
        {data.map((project) => (
          <li key={project.id} className="row spread">
            <span>
              {project.name} <span className="help">{project.team_name}</span>
            </span>
            <Button disabled={project.role !== "owner"} onClick={() => restore(project)}>
              Bring back
            </Button>
          </li>
        ))}
      </ul>
    </Disclosure>
  );
}

export default function ProjectList() {
  useTitle("Projects");
  const { data: projects, error, refetch, isPending } = useGet("/api/v1/projects/");
  const [dialog, setDialog] = useState<"new" | "import">();
  const [search, setSearch] = useState("");
  const mayCreate = useEditableTeams().length > 0;
  const found = projects?.filter(({ name, team_name }) =>
    `${name} ${team_name}`.toLowerCase().includes(search.toLowerCase()),
  );
  const close = () => setDialog(undefined);
  return (
    <div className="page">
      <div className="row">
        <h1 className="grow">Projects</h1>
        {(search || (projects?.length ?? 0) >= SEARCH_FROM) && (
          <TextField label="Search" hideLabel type="search" placeholder="Search" value={search} onChange={setSearch} />
        )}
        <Button icon={Upload} disabled={!mayCreate} onClick={() => setDialog("import")}>
          Import
        </Button>
        <Button icon={Plus} variant="primary" disabled={!mayCreate} onClick={() => setDialog("new")}>
          New project
        </Button>
      </div>
      {!mayCreate && (
        <p className="help">
          To start a project of your own, first <Link href="/teams">make a team</Link>.
        </p>
      )}
      <Failed error={error} retry={refetch} />
      {isPending && <Loading />}
      {found?.length === 0 && (
        <Empty icon={FolderOpen} title={search ? "No project has that name" : "No projects yet"}>
          Start a new project with as little as a boundary and a wind rose, or import a zipped case.
        </Empty>
      )}
      <ul className="project-cards">
        {found?.map((project) => (
          <ProjectCard key={project.id} project={project} />
        ))}
      </ul>
      <DeletedProjects />
      {dialog === "new" && <NewProject onClose={close} />}
      {dialog === "import" && <ImportProject onClose={close} />}
    </div>
  );
}
