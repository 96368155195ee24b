import { useState } from "react";
import { useWorkspace } from "../app/workspace";
import { Dialog, DownloadLink, format, Stats } from "../ui";

/** The project's name, which opens its description and credits. */
export function ProjectTitle() {
  const { project } = useWorkspace();
  const [open, setOpen] = useState(false);
  const facts = [
    { label: "Team", value: project.team_name },
    { label: "Your role", value: format.label(project.role) },
    { label: "Coordinates", value: project.crs ?? "Local metres" },
    { label: "Created", value: format.when(project.created) },
  ];
  return (
    <>
      <h1>
        <button
          type="button"
          className="link truncate project-title"
          title="About this project"
          onClick={() => setOpen(true)}
        >
          {project.name}
        </button>
      </h1>
      {open && (
        <Dialog title={project.name} onClose={() => setOpen(false)}>
          {project.description && <p className="paragraphs">{project.description}</p>}
          <Stats list items={facts} />
          <DownloadLink href={`/api/v1/projects/${project.id}/export.zip`}>Export the whole project</DownloadLink>
        </Dialog>
      )}
    </>
  );
}
