import { RotateCw, Trash2 } from "lucide-react";
import { useGet } from "../api";
import { useWorkspace } from "../app";
import { Disclosure, format, IconButton, toastError } from "../ui";
import { offer } from "./uploads/FileIntake";
import { fileSize, removeUpload } from "./uploads/requests";

/** The project's files as they were uploaded. */
export function FileList() {
  const { project, isEditor } = useWorkspace();
  const { data: uploads } = useGet("/api/v1/projects/{project_id}/uploads/", { path: { project_id: project.id } });
  if (!uploads?.length) return null;
  return (
    <Disclosure title={`Uploaded files (${uploads.length})`}>
      <ul className="list">
        {uploads.map((upload) => (
          <li key={upload.id} className="row unbroken">
            <div className="grow">
              <a href={`/api/v1/uploads/${upload.id}/`} download>
                {upload.name}
              </a>
              <p className="help">
                {[fileSize(upload.size_bytes), upload.user, format.when(upload.created)].filter(Boolean).join(" · ")}
              </p>
            </div>
            {isEditor && (
              <IconButton icon={RotateCw} label={`Import ${upload.name} again`} onClick={() => offer([upload])} />
            )}
            {isEditor && !upload.in_use && (
              <IconButton
                icon={Trash2}
                label={`Remove ${upload.name}`}
                onClick={() => removeUpload(upload).catch(toastError)}
              />
            )}
          </li>
        ))}
      </ul>
    </Disclosure>
  );
}
