import { useEffect, useState } from "react";
import { ApiError, api, call, refresh } from "../api/client";
import type { Change, Project } from "../api/types";

const POLL_MS = 800;

/** Routes that the commonest kinds of change leave as they were. */
const UNAFFECTED: Partial<Record<Change["kind"], RegExp>> = {
  turbines: /zones|comments|terrains|climates|flows|turbine-types|uploads/,
  comment: /^(?!.*(comments|history))/,
};

/** Keeps the page up with what teammates and runs change. Says whether the server answers, and the latest change. */
export function useLiveChanges(project: Project) {
  const [since] = useState(project.latest_change);
  const [connected, setConnected] = useState(true);
  const [latest, setLatest] = useState<Change>();

  useEffect(() => {
    let after = since;
    let timer: ReturnType<typeof setTimeout>;
    let open = true;
    async function poll() {
      try {
        const params = { path: { project_id: project.id }, query: { after } };
        const { latest, changes } = await call(api.GET("/api/v1/projects/{project_id}/changes/", { params }));
        after = latest;
        setConnected(true);
        if (changes.length) {
          setLatest(changes.at(-1));
          void refresh((path) => changes.some((change) => !UNAFFECTED[change.kind]?.test(path)));
        }
      } catch (error) {
        // The project was deleted or closed to this user: fetching it again says so.
        if (error instanceof ApiError && error.status === 404) void refresh();
        else setConnected(false);
      }
      if (open) timer = setTimeout(poll, POLL_MS);
    }
    timer = setTimeout(poll, POLL_MS);
    return () => {
      open = false;
      clearTimeout(timer);
    };
  }, [project.id, since]);

  return { connected, latest };
}
