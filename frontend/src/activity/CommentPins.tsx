import * as L from "leaflet";
import { MessageSquarePlus } from "lucide-react";
import { useState } from "react";
import { navigate } from "wouter/use-browser-location";
import { scenarioPath, searchWith, useWorkspace } from "../app";
import { type LatLng, MapOverlay, plainText, useLeafletLayer, useMapEvent } from "../map";
import { Dialog, IconButton } from "../ui";
import { NewComment, pinsOf, placeOf, useComments } from "./comments";

export default function CommentPins() {
  const { project, scenario, tool, setTool } = useWorkspace();
  const { data: comments } = useComments();
  const [place, setPlace] = useState<LatLng>();
  const pinning = tool === "comment";

  useMapEvent("click", (event) => {
    if (!pinning) return;
    setPlace(event.latlng);
    setTool("select");
  });

  useLeafletLayer(() => {
    const open = () => navigate(scenarioPath(project.id, scenario.id, "activity") + searchWith({ activity: null }));
    const markers = pinsOf(comments ?? []).flatMap((comment, index) => {
      if (comment.resolved) return [];
      const icon = L.divIcon({ className: "pin", html: String(index + 1), iconSize: [22, 22], iconAnchor: [0, 22] });
      return L.marker(placeOf(comment) as LatLng, { icon })
        .bindTooltip(plainText(`${comment.user}: ${comment.text}`), { direction: "top", offset: [11, -22], opacity: 1 })
        .on("click keypress", open);
    });
    return L.layerGroup(markers);
  }, [comments, project.id, scenario.id]);

  return (
    <>
      <MapOverlay at="top-left">
        <div className="map-card map-buttons" style={{ order: 1 }}>
          <IconButton
            icon={MessageSquarePlus}
            label="Pin a comment"
            pressed={pinning}
            onClick={() => setTool(pinning ? "select" : "comment")}
          />
        </div>
      </MapOverlay>
      {pinning && (
        <MapOverlay at="top">
          <p className="map-card map-hint">Click the place that your comment is about.</p>
        </MapOverlay>
      )}
      {place && (
        <Dialog title="Pin a comment" onClose={() => setPlace(undefined)}>
          <NewComment at={place} onDone={() => setPlace(undefined)} />
        </Dialog>
      )}
    </>
  );
}
