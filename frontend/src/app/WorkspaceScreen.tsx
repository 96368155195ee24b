import { Eye, Lock, Map as MapIcon, PanelLeftClose, WifiOff } from "lucide-react";
import { Fragment, useState } from "react";
import { Link, useLocation, useSearch } from "wouter";
import { type Change, useSession } from "../api";
import { ConflictBanner } from "../layout/ConflictBanner";
import { MapContext, type MapHandle } from "../map";
import { ProjectTitle } from "../projects/ProjectTitle";
import { ScenarioMenu } from "../projects/ScenarioMenu";
import { YieldBar } from "../results/YieldBar";
import { Badge, Guard, IconButton } from "../ui";
import type { Panel } from "./feature";
import { RunWatcher } from "./RunWatcher";
import { registry } from "./registry";
import { TopBar } from "./TopBar";
import { scenarioPath, searchWith, useTitle } from "./url";
import { WorkspaceMap } from "./WorkspaceMap";
import { useWorkspace } from "./workspace";

const groupOf = (panel: Panel) => Math.floor(panel.order / 100);

function Rail() {
  const { project, scenario, panel: open } = useWorkspace();
  return (
    <nav className="rail" aria-label="Panels">
      {registry.panels.map((panel, n, all) => (
        <Fragment key={panel.id}>
          {n > 0 && groupOf(panel) !== groupOf(all[n - 1]) && <hr />}
          <Link
            href={scenarioPath(project.id, scenario.id, panel.id) + location.search}
            aria-current={panel.id === open ? "page" : undefined}
          >
            <panel.icon size={18} strokeWidth={1.75} />
            {panel.title}
          </Link>
        </Fragment>
      ))}
    </nav>
  );
}

function OpenPanel({ panel }: { panel: Panel }) {
  const { project, scenario } = useWorkspace();
  const [, navigate] = useLocation();
  const close = () => navigate(scenarioPath(project.id, scenario.id) + location.search);
  return (
    <section className={panel.wide ? "panel wide" : "panel"} aria-label={`${panel.title} panel`}>
      <header>
        <h2>{panel.title}</h2>
        <IconButton icon={PanelLeftClose} label="Close the panel" onClick={close} />
      </header>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll a panel with no controls */}
      <div className="panel-body" tabIndex={0}>
        <Guard name={`The ${panel.title} panel`}>
          <panel.component />
        </Guard>
      </div>
    </section>
  );
}

function Status({ connected, latest }: { connected: boolean; latest?: Change }) {
  const { scenario, isEditor } = useWorkspace();
  const { user } = useSession();
  return (
    <div className="status grow" role="status">
      {!isEditor && (
        <Badge>
          <Eye size={12} /> View only
        </Badge>
      )}
      {scenario.locked && (
        <Badge tone="warning">
          <Lock size={12} /> Locked
        </Badge>
      )}
      {!connected && (
        <Badge tone="error">
          <WifiOff size={12} /> No connection: trying again
        </Badge>
      )}
      <RunWatcher />
      {connected && latest?.user && latest.user !== user?.username && (
        <span className="help truncate">
          <strong>{latest.user}</strong> {latest.summary}
        </span>
      )}
    </div>
  );
}

export function WorkspaceScreen({ live }: { live: Parameters<typeof Status>[0] }) {
  const workspace = useWorkspace();
  const { project, scenario } = workspace;
  const [map, setMap] = useState<MapHandle | null>(null);
  const viewId = new URLSearchParams(useSearch()).get("view");
  const view = registry.views.find(({ id }) => id === viewId);
  const panel = registry.panels.find(({ id }) => id === workspace.panel);
  useTitle(`${scenario.name} · ${project.name}`);

  const shownView = view && (
    <Guard key={view.id} name={`The ${view.title} view`}>
      <view.component />
    </Guard>
  );
  return (
    <div className="frame">
      <TopBar>
        <ProjectTitle />
        <ScenarioMenu />
        <Status {...live} />
        <nav className="tabs" aria-label="Views">
          {[{ id: "", title: "Map", icon: MapIcon }, ...registry.views].map(({ id, title, icon: Icon }) => (
            <Link
              key={id}
              href={location.pathname + searchWith({ view: id })}
              aria-current={id === (view?.id ?? "") ? "page" : undefined}
            >
              <Icon size={15} />
              {title}
            </Link>
          ))}
        </nav>
      </TopBar>
      {view?.fullPage ? (
        <main className="scrolling">{shownView}</main>
      ) : (
        <main className="workspace">
          <Rail />
          <MapContext value={map}>{panel && <OpenPanel key={panel.id} panel={panel} />}</MapContext>
          <div className="stage">
            <Guard name="The yield">
              <YieldBar />
            </Guard>
            <ConflictBanner />
            <div className="stage-view">{shownView ?? <WorkspaceMap onReady={setMap} />}</div>
          </div>
        </main>
      )}
    </div>
  );
}
