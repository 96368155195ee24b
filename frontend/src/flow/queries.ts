import { useEffect, useState } from "react";
import { useComputed } from "../api";
import { useWorkspace, type Workspace } from "../app";

/** A map of the wind needs a climate and a turbine to set its height, and some place to draw. */
export function hasWind({ scenario }: Workspace): boolean {
  const placed = scenario.turbines.length > 0 || scenario.terrain !== null || !scenario.missing.includes("boundary");
  return placed && scenario.turbine_types.length > 0 && scenario.climate !== null;
}

export const hasTerrain = ({ scenario }: Workspace) => scenario.terrain !== null;

function useOfTerrain<P extends "/api/v1/terrains/{terrain_id}/relief/" | "/api/v1/terrains/{terrain_id}/contours/">(
  path: P,
) {
  const { terrain } = useWorkspace().scenario;
  const params = { path: { terrain_id: terrain ?? 0 } };
  const query = useComputed(path, params as never, null, { enabled: terrain !== null });
  return { ...query, data: query.isPlaceholderData ? undefined : query.data };
}

export const useRelief = () => useOfTerrain("/api/v1/terrains/{terrain_id}/relief/");
export const useContours = () => useOfTerrain("/api/v1/terrains/{terrain_id}/contours/");

export function useOfScenario<
  P extends "/api/v1/scenarios/{scenario_id}/resource/" | "/api/v1/scenarios/{scenario_id}/buildable-area/",
>(path: P) {
  const { scenario } = useWorkspace();
  return useComputed(path, { path: { scenario_id: scenario.id } } as never, scenario.fingerprint);
}

/** The farm in the dial's wind. While the dial turns, one request is in flight and the newest wind goes next. */
export function useInWind<
  P extends "/api/v1/scenarios/{scenario_id}/wind-field/" | "/api/v1/scenarios/{scenario_id}/scene/",
>(path: P) {
  const { scenario, directionDeg, speedMs } = useWorkspace();
  const [asked, setAsked] = useState({ direction: directionDeg, speed: speedMs });
  const params = { path: { scenario_id: scenario.id }, query: asked };
  const query = useComputed(path, params as never, scenario.fingerprint);
  const behind = asked.direction !== directionDeg || asked.speed !== speedMs;
  useEffect(() => {
    if (behind && !query.isFetching) setAsked({ direction: directionDeg, speed: speedMs });
  }, [behind, query.isFetching, directionDeg, speedMs]);
  return query;
}

export const useWindField = () => useInWind("/api/v1/scenarios/{scenario_id}/wind-field/");
