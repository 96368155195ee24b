import { useMutation } from "@tanstack/react-query";
import { useEffect, useRef, useState } from "react";
import { type Run, refresh, useSession } from "../../api";
import { isActive, useRunDetail } from "../../app";
import { Button, Dialog, Failed, format, Progress, toast, toastError } from "../../ui";
import type { Offered } from "./FileIntake";
import { OptionFields } from "./OptionFields";
import { PreviewPane } from "./PreviewPane";
import { removeUpload, sendFiles, startImport, stopRun, usePreview } from "./requests";
import type { Imported, Options, Target, Upload } from "./types";

interface UploadDialogProps {
  offered: Offered;
  target: Target;
  /** How many more files follow this one. */
  waiting: number;
  onClose: (result?: Imported) => void;
}

function RunProgress({ run, idle }: { run: Run | undefined; idle: string }) {
  const running = run?.status === "running";
  return <Progress fraction={running ? run.progress : undefined}>{(running && run.message) || idle}</Progress>;
}

interface ReviewProps extends Pick<UploadDialogProps, "target" | "waiting"> {
  upload: Upload;
  entry?: string;
  onStarted: () => void;
  onImported: (result: Imported) => void;
  onSkip: () => void;
}

function Review({ upload, entry, target, waiting, onStarted, onImported, onSkip }: ReviewProps) {
  const scenario = "scenario" in target ? target.scenario : undefined;
  const [options, setOptions] = useState<Options>({ scenario, read: { entry } });
  const { preview, run, busy, failure, retry } = usePreview(upload, options);
  const roles = options.roles ?? (preview?.features.length ? preview.features.map(({ role }) => role) : undefined);
  const starting = useMutation({ mutationFn: () => startImport(upload, { ...options, roles }), onSuccess: onStarted });
  const { data: importRun } = useRunDetail(starting.data?.id);
  const importing =
    starting.isPending || (starting.isSuccess && (!importRun || isActive(importRun) || importRun.has_result));

  const finish = useRef(onImported);
  const result = importRun?.result as Imported | null | undefined;
  useEffect(() => {
    if (result) void refresh().then(() => finish.current(result));
  }, [result]);

  const asked = options.read?.kind;
  const ready = preview?.kind && !preview.problem && !preview.questions.length && (!asked || asked === preview.kind);
  return (
    <>
      {preview && (
        <fieldset className="field upload-preview" disabled={importing} aria-busy={busy}>
          <div className="columns halves">
            <PreviewPane {...{ preview, roles }} />
            <OptionFields {...{ preview, options, roles, target }} onChange={setOptions} />
          </div>
        </fieldset>
      )}
      <Failed error={failure} retry={retry} />
      <Failed error={starting.error ?? importRun?.error} />
      <div className="row upload-actions">
        <Button variant="primary" disabled={!ready} busy={importing} onClick={() => starting.mutate()}>
          Import
        </Button>
        {importing ? (
          <Button disabled={!isActive(importRun)} onClick={() => importRun && stopRun(importRun.id).catch(toastError)}>
            Stop
          </Button>
        ) : (
          <Button onClick={onSkip}>{waiting ? "Skip this file" : "Cancel"}</Button>
        )}
        {importing ? (
          <RunProgress run={importRun} idle="Importing" />
        ) : (
          busy && <RunProgress run={run} idle="Reading the file" />
        )}
        {waiting > 0 && !importing && !busy && (
          <span className="help">{format.count(waiting, "more file")} to follow</span>
        )}
      </div>
    </>
  );
}

export function UploadDialog({ offered, target, waiting, onClose }: UploadDialogProps) {
  const files = Array.isArray(offered) ? offered : undefined;
  const { limits } = useSession();
  const sending = useRef<Promise<Upload>>(undefined);
  const keep = useRef(!files);
  const [upload, setUpload] = useState<Upload>();
  const [error, setError] = useState<unknown>();

  useEffect(() => {
    sending.current ??= Array.isArray(offered)
      ? sendFiles(offered, target, limits.upload_bytes)
      : Promise.resolve(offered);
    sending.current.then(setUpload, setError);
  }, [offered, target, limits]);

  function skip() {
    // An import that has begun goes on without the dialog, and needs its file.
    if (!keep.current) sending.current?.then(removeUpload).catch(() => undefined);
    onClose();
  }

  function finish(result: Imported) {
    toast(result.summary, "good");
    onClose(result);
  }

  const name = Array.isArray(offered) ? offered[0].name : offered.name;
  const entry = files && files.length > 1 ? name : undefined;
  function onStarted() {
    keep.current = true;
  }
  return (
    <Dialog title={name} wide onClose={skip}>
      {upload ? (
        <Review {...{ upload, entry, target, waiting, onStarted }} onImported={finish} onSkip={skip} />
      ) : (
        <>
          <Failed error={error} />
          <div className="row upload-actions">
            <Button onClick={skip}>{waiting ? "Skip this file" : "Cancel"}</Button>
            {!error && <Progress>Uploading</Progress>}
          </div>
        </>
      )}
    </Dialog>
  );
}
