import { useMutation, useQuery } from "@tanstack/react-query";
import { useEffect } from "react";
import { api, call, refresh, useGet, write } from "../api/client";
import type { Run, RunSummary } from "../api/types";
import { useWorkspace } from "./workspace";

const POLL_MS = 400;
const RUNS_LISTED = 20;

export const isActive = (run: Pick<RunSummary, "status"> | undefined) =>
  run?.status === "queued" || run?.status === "running";

/** One run with its progress, preview and result, polled until it ends. */
export function useRunDetail(id: number | undefined) {
  return useQuery({
    queryKey: ["run", id],
    queryFn: () => call(api.GET("/api/v1/runs/{run_id}/", { params: { path: { run_id: id ?? 0 } } })),
    enabled: id !== undefined,
    staleTime: ({ state }) => (isActive(state.data) ? 0 : Number.POSITIVE_INFINITY),
    refetchInterval: ({ state }) => isActive(state.data) && POLL_MS,
    refetchIntervalInBackground: true,
  });
}

export interface RunState<Result = unknown, Options = never> {
  start: (options: Options) => void;
  cancel: () => void;
  /** The newest run of this kind, whoever started it. */
  latest: Run | undefined;
  /** From the click on start until the run ends. */
  active: boolean;
  stopping: boolean;
  /** The newest result, and the run that gave it. */
  result: Result | undefined;
  resultRun: RunSummary | undefined;
  /** The scenario has changed since that result. */
  stale: boolean;
  loading: boolean;
  /** Why the run could not start, or failed. */
  error: Error | string | null;
  downloadUrl: (name: string) => string;
}

/** The runs of one kind on the open scenario, or on another of the project. */
export function useRun<Result, Options = Record<string, unknown>>(
  kind: string,
  scenarioId?: number,
): RunState<Result, Options> {
  const { scenario } = useWorkspace();
  const path = { scenario_id: scenarioId ?? scenario.id };
  const list = useGet("/api/v1/scenarios/{scenario_id}/runs/", { path, query: { kind, limit: RUNS_LISTED } });
  const listed = list.data?.[0];
  const latest = useRunDetail(listed?.id).data;
  const resultRun = latest?.result ? listed : list.data?.find((run) => run.status === "done");
  const finished = useRunDetail(resultRun?.id);

  const justEnded = isActive(listed) && latest !== undefined && !isActive(latest);
  useEffect(() => {
    if (justEnded) void refresh();
  }, [justEnded]);

  const starting = useMutation({
    mutationFn: (options: Options) =>
      write(api.POST("/api/v1/scenarios/{scenario_id}/runs/", { params: { path }, body: { kind, options } as never })),
  });
  const stopping = useMutation({
    mutationFn: (id: number) => write(api.POST("/api/v1/runs/{run_id}/cancel/", { params: { path: { run_id: id } } })),
  });

  const active = starting.isPending || isActive(latest ?? listed);
  const failure = !active && latest?.status === "failed" ? latest.error : null;
  return {
    start: starting.mutate,
    cancel: () => listed && stopping.mutate(listed.id),
    latest,
    active,
    stopping: active && !stopping.isError && stopping.variables !== undefined && stopping.variables === listed?.id,
    result: (finished.data?.result ?? undefined) as Result | undefined,
    resultRun,
    stale: resultRun?.stale ?? false,
    loading: list.isPending || finished.isLoading,
    error: starting.error ?? stopping.error ?? list.error ?? finished.error ?? failure,
    downloadUrl: (name) => `/api/v1/runs/${resultRun?.id}/downloads/${encodeURIComponent(name)}`,
  };
}
