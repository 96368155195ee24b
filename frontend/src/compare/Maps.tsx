import { useQueries } from "@tanstack/react-query";
import type * as L from "leaflet";
import { useCallback, useEffect, useMemo, useState } from "react";
import { Link } from "wouter";
import type { Scenario, Turbine } from "../api";
import { scenarioPath, scenarioQuery, useUrlState, useWorkspace, WorkspaceContext } from "../app";
import { ReliefLayer } from "../flow/TerrainLayers";
import { type Draw, Drawing, Legend, linkMaps, MapOverlay, SiteMap, TurbineLayer, ZoneLayer } from "../map";
import { ColourBar, colourScale, format, Section, Segmented, Swatches } from "../ui";
import { type Compared, changesBetween, colourOf, shortestChanges, titleOf } from "./comparison";

const MODES = [
  { value: "beside", label: "Side by side" },
  { value: "overlay", label: "Overlay" },
];
const PAIRINGS = [
  { value: "names", label: "Same names" },
  { value: "shortest", label: "Shortest moves" },
];
const NO_TURBINES: Turbine[] = [];
const [HEAD_PX, CLEAR_PX] = [8, 9];

interface MapsProps {
  scenarios: readonly Compared[];
  stored: readonly (Scenario | undefined)[];
  layouts: readonly (readonly Turbine[])[];
}

export function Maps({ scenarios }: Pick<MapsProps, "scenarios">) {
  const [mode, setMode] = useUrlState("maps", "beside");
  const stored = useQueries({ queries: scenarios.map(({ id }) => scenarioQuery(id)) }).map(({ data }) => data);
  const layouts = stored.map((one) => one?.turbines ?? NO_TURBINES);
  const Shown = mode === "overlay" ? Overlay : SideBySide;
  return (
    <div className="card">
      <Section
        title="Layouts"
        actions={<Segmented label="Maps" hideLabel options={MODES} value={mode} onChange={setMode} />}
      >
        <Shown key={scenarios.map(({ id }) => id).join()} {...{ scenarios, stored, layouts }} />
      </Section>
    </div>
  );
}

function Relief({ of: scenario }: { of: Scenario | undefined }) {
  const workspace = useWorkspace();
  if (!scenario?.terrain) return null;
  return (
    <WorkspaceContext value={{ ...workspace, scenario }}>
      <ReliefLayer />
    </WorkspaceContext>
  );
}

function SideBySide({ scenarios, stored, layouts }: MapsProps) {
  const workspace = useWorkspace();
  const { project, zones } = workspace;
  const [maps, setMaps] = useState<Record<number, L.Map | undefined>>({});
  useEffect(() => linkMaps(Object.values(maps).filter((map) => map !== undefined)), [maps]);
  const losses = scenarios.flatMap(({ evaluation }) => evaluation?.turbines.map((one) => one.wake_loss_percent) ?? []);
  const scale = colourScale("loss", 0, Math.max(1, ...losses));

  function symbols({ evaluation }: Compared, turbines: readonly Turbine[]) {
    const yields = new Map(evaluation?.turbines.map((one) => [one.id, one]));
    return turbines.map((turbine) => {
      const found = yields.get(turbine.id);
      if (!found) return turbine;
      const note = `Net ${format.energy(found.net_aep_mwh)}\nWake loss ${format.percent(found.wake_loss_percent)}`;
      return { ...turbine, colour: scale(found.wake_loss_percent), note };
    });
  }

  return (
    <>
      <div className="compare-maps" data-count={scenarios.length}>
        {scenarios.map((one, place) => (
          <figure key={one.id}>
            <figcaption className="truncate" style={{ borderColor: colourOf(place) }}>
              <Link href={scenarioPath(project.id, one.id)}>{titleOf(one, place)}</Link>
            </figcaption>
            <div className="compare-map">
              <SiteMap
                project={project}
                label={`Map of ${titleOf(one, place)}`}
                onReady={(handle) => setMaps((old) => ({ ...old, [one.id]: handle?.map }))}
              >
                <Relief of={stored[place]} />
                <ZoneLayer zones={zones} legend={false} />
                <TurbineLayer turbines={symbols(one, layouts[place])} placement={workspace} />
              </SiteMap>
            </div>
          </figure>
        ))}
      </div>
      <div className="row compare-key">
        <span className="help">Wake loss, on one scale for all</span>
        <ColourBar scale={scale} format={format.percent} />
      </div>
    </>
  );
}

function Overlay({ scenarios, stored, layouts }: MapsProps) {
  const workspace = useWorkspace();
  const { project, zones, toLatLng } = workspace;
  const [pairing, setPairing] = useUrlState("arrows", "names");
  const changes = useMemo(
    () => layouts.map((layout) => (pairing === "shortest" ? shortestChanges : changesBetween)(layouts[0], layout)),
    [layouts, pairing],
  );
  // Where a turbine has not moved, the baseline's symbol stands for all.
  const turbines = changes.flatMap(({ moves, added }, place) =>
    (place ? [...moves.map(({ to }) => to), ...added] : layouts[0]).map((turbine) => ({
      ...turbine,
      id: titleOf({ name: turbine.id }, place),
      colour: colourOf(place),
    })),
  );

  const drawArrows = useCallback<Draw>(
    (context, map) => {
      context.lineWidth = 1.8;
      changes.forEach(({ moves }, place) => {
        context.strokeStyle = context.fillStyle = colourOf(place);
        for (const move of moves) {
          const [from, to] = [move.from, move.to].map((point) => map.latLngToContainerPoint(toLatLng(point)));
          const tip = from.distanceTo(to) - CLEAR_PX;
          if (tip < HEAD_PX) continue;
          context.save();
          context.translate(from.x, from.y);
          context.rotate(Math.atan2(to.y - from.y, to.x - from.x));
          context.stroke(new Path2D(`M0 0H${tip - HEAD_PX}`));
          context.fill(new Path2D(`M${tip} 0l${-HEAD_PX} -3.5v7z`));
          context.restore();
        }
      });
    },
    [changes, toLatLng],
  );

  return (
    <>
      <div className="compare-map tall">
        <SiteMap project={project} label="All layouts on one map">
          <Relief of={stored[0]} />
          <ZoneLayer zones={zones} />
          <Drawing draw={drawArrows} pane="overlayPane" />
          <TurbineLayer turbines={turbines} placement={workspace} />
          <MapOverlay at="top-right">
            <div className="map-card compare-pairing">
              <Segmented label="Arrows join" options={PAIRINGS} value={pairing} onChange={setPairing} />
            </div>
          </MapOverlay>
          <Legend title="Scenarios; arrows start at A">
            <Swatches
              items={scenarios.map((one, place) => ({ label: titleOf(one, place), colour: colourOf(place) }))}
            />
          </Legend>
        </SiteMap>
      </div>
      {changes.map(({ moves, added, removed }, place) => {
        const furthest = moves.length
          ? `, the furthest by ${format.length(Math.max(...moves.map((move) => move.distanceM)))}`
          : "";
        return (
          place > 0 && (
            <p key={scenarios[place].id} className="help">
              {titleOf(scenarios[place], place)} moves {format.count(moves.length, "turbine")}
              {furthest}
              {added.length + removed > 0 && `; it adds ${added.length} and removes ${removed}`}.
            </p>
          )
        );
      })}
    </>
  );
}
