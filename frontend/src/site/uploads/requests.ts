import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { useRef } from "react";
import { api, call, write } from "../../api";
import { isActive, useRunDetail } from "../../app";
import { format } from "../../ui";
import type { Options, Preview, Target, Upload } from "./types";

export const fileSize = (bytes: number) =>
  bytes < 2 ** 20 ? format.quantity(Math.ceil(bytes / 1024), "kB") : format.quantity(bytes / 2 ** 20, "MB", 1);

const at = (upload: Upload) => ({ path: { upload_id: upload.id } });

export async function sendFiles(files: readonly File[], target: Target, limitBytes: number): Promise<Upload> {
  const bytes = files.reduce((sum, file) => sum + file.size, 0);
  if (bytes > limitBytes) throw new Error(`The file has ${fileSize(bytes)}; the limit is ${fileSize(limitBytes)}.`);
  const form = new FormData();
  for (const file of files) form.append("file", file);
  const body = form as never;
  if ("team" in target)
    return call(api.POST("/api/v1/teams/{team_id}/uploads/", { params: { path: { team_id: target.team } }, body }));
  return call(
    api.POST("/api/v1/projects/{project_id}/uploads/", { params: { path: { project_id: target.project } }, body }),
  );
}

export const removeUpload = (upload: Upload) =>
  write(api.DELETE("/api/v1/uploads/{upload_id}/", { params: at(upload) }));

export const startImport = (upload: Upload, body: Options) =>
  call(api.POST("/api/v1/uploads/{upload_id}/import/", { params: at(upload), body }));

export const stopRun = (id: number) =>
  call(api.POST("/api/v1/runs/{run_id}/cancel/", { params: { path: { run_id: id } } }));

/** The preview for these options. While a new one is made, the last one stays in view. */
export function usePreview(upload: Upload, body: Options) {
  const started = useQuery({
    queryKey: ["upload preview", upload.id, body],
    queryFn: () => call(api.POST("/api/v1/uploads/{upload_id}/preview/", { params: at(upload), body })),
    staleTime: Number.POSITIVE_INFINITY,
    gcTime: 0,
    placeholderData: keepPreviousData,
  });
  const { data: run, error } = useRunDetail(started.data?.id);
  const last = useRef<Preview>(undefined);
  if (run?.result) last.current = run.result as Preview;
  const failure = started.error ?? error ?? run?.error;
  const busy = !failure && (started.isFetching || !run || isActive(run));
  return { preview: last.current, run, busy, failure, retry: started.refetch };
}
