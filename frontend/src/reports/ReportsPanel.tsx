import { Download } from "lucide-react";
import { useState } from "react";
import { call } from "../api";
import { RunControls, useRun, useWorkspace } from "../app";
import { Button, Notice, Section, toastError } from "../ui";

/** Unlike a plain link, it shows that the file is being made, and why if it cannot be. */
function DownloadButton({ href, disabled, children }: { href: string; disabled?: boolean; children: string }) {
  const [busy, setBusy] = useState(false);

  async function save() {
    const response = await fetch(href);
    if (!response.ok) await call(Promise.resolve({ response, error: await response.json().catch(() => ({})) }));
    const link = document.createElement("a");
    link.href = URL.createObjectURL(await response.blob());
    link.download = fileName(response.headers.get("Content-Disposition") ?? "");
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  }

  function start() {
    setBusy(true);
    save()
      .catch(toastError)
      .finally(() => setBusy(false));
  }

  return (
    <Button icon={Download} busy={busy} disabled={disabled} onClick={start}>
      {children}
    </Button>
  );
}

function fileName(disposition: string): string {
  const encoded = /filename\*=utf-8''(.*)/.exec(disposition)?.[1];
  return encoded ? decodeURIComponent(encoded) : (/filename="(.*)"/.exec(disposition)?.[1] ?? "");
}

export default function ReportsPanel() {
  const { project, scenario, evaluation, evaluating } = useWorkspace();
  const shutdown = useRun("shutdown");
  const base = `/api/v1/scenarios/${scenario.id}`;
  const isEmpty = scenario.turbines.length === 0;
  const noYield = isEmpty || !evaluation;
  const hasShutdown = Boolean(shutdown.result) && !shutdown.stale;
  return (
    <>
      <Section
        title="Report"
        help="The scenario as it is now: yield, map, wind, losses, uncertainty, turbines and the settings behind them. To report on several scenarios, open Compare."
      >
        {noYield && !evaluating && <Notice>A report needs a turbine type, a wind climate and turbines.</Notice>}
        <div className="row">
          <DownloadButton href={`${base}/report.pdf`} disabled={noYield}>
            Report (PDF)
          </DownloadButton>
          <DownloadButton href={`${base}/report.xlsx`} disabled={noYield}>
            Report (xlsx)
          </DownloadButton>
        </div>
        {!noYield && !shutdown.loading && !hasShutdown && (
          <>
            <p className="help">The report sums up the shutdown table once there is one for this layout.</p>
            <RunControls run={shutdown} options={{}} action="Compute the shutdown table" />
          </>
        )}
      </Section>
      <Section
        title="Layout"
        help={
          project.crs
            ? "The tables state the CRS, and give each position in metres and in degrees."
            : "This site has local coordinates, so its layout cannot be written for a map."
        }
      >
        <div className="row">
          {["CSV", "xlsx", "GeoJSON", "KML"].map((name, place) => (
            <DownloadButton
              key={name}
              href={`${base}/export/layout.${name.toLowerCase()}`}
              disabled={isEmpty || (place > 1 && !project.crs)}
            >
              {name}
            </DownloadButton>
          ))}
        </div>
      </Section>
      <Section
        title="Whole scenario"
        help="The zipped case holds every input, and gives the same yield on the command line or on another server. windIO is for other tools; it leaves out the terrain and the losses."
      >
        <div className="row">
          <DownloadButton href={`${base}/export/case.zip`}>Zipped case</DownloadButton>
          <DownloadButton href={`${base}/export/windio.yaml`} disabled={noYield}>
            windIO plant
          </DownloadButton>
        </div>
      </Section>
    </>
  );
}
