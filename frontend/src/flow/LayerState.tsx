import { MapOverlay } from "../map";
import { Failed, Loading } from "../ui";

interface Query {
  isLoading: boolean;
  error: unknown;
  refetch: () => unknown;
}

/** Says over the map that a layer is on its way, or why it cannot be drawn. */
export function LayerState({ query, name }: { query: Query; name: string }) {
  return (
    <MapOverlay at="top">
      {query.isLoading && (
        <div className="map-card layer-loading">
          <Loading>{`Drawing ${name}…`}</Loading>
        </div>
      )}
      <Failed error={query.error} retry={query.refetch} />
    </MapOverlay>
  );
}
