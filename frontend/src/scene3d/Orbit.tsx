import {
  AmbientLight,
  Deck,
  DirectionalLight,
  type Layer,
  LightingEffect,
  OrbitView,
  type OrbitViewState,
} from "@deck.gl/core";
import { useEffect, useRef, useState } from "react";
import { Failed } from "../ui";

export type Camera = OrbitViewState & { rotationOrbit: number; rotationX: number };

export interface Pointed {
  id: string;
  x: number;
  y: number;
}

interface OrbitProps {
  label: string;
  layers: Layer[];
  camera: Camera;
  onCamera: (camera: Camera) => void;
  onHover: (pointed: Pointed | undefined) => void;
  onPick: (id: string | undefined, extend: boolean) => void;
}

export const FIELD_OF_VIEW_DEG = 40;

/** A deck.gl canvas that fills its parent and turns around a point. Pickable objects have an `id`. */
export function Orbit(props: OrbitProps) {
  const { label, layers, camera } = props;
  const surface = useRef<HTMLCanvasElement>(null);
  const newest = useRef(props);
  newest.current = props;
  const [deck, setDeck] = useState<Deck<OrbitView>>();
  const [error, setError] = useState<string>();

  useEffect(() => {
    const canvas = surface.current;
    if (!canvas) return;
    // Sized now, or the first frame is drawn at a canvas's default size and stretched.
    canvas.width = canvas.clientWidth * devicePixelRatio;
    canvas.height = canvas.clientHeight * devicePixelRatio;
    const made = new Deck({
      canvas,
      views: new OrbitView({ orbitAxis: "Z", fovy: FIELD_OF_VIEW_DEG, near: 0.05, far: 400 }),
      viewState: newest.current.camera,
      controller: { doubleClickZoom: false },
      effects: [
        new LightingEffect({
          sky: new AmbientLight({ intensity: 1 }),
          sun: new DirectionalLight({ intensity: 1.3, direction: [2, 1, -2] }),
        }),
      ],
      onViewStateChange: ({ viewState }) => newest.current.onCamera(viewState as Camera),
      onHover: ({ object, x, y }) => newest.current.onHover(object ? { id: object.id, x, y } : undefined),
      onClick: ({ object }, { srcEvent }) =>
        newest.current.onPick(object?.id, srcEvent.shiftKey || srcEvent.ctrlKey || srcEvent.metaKey),
      getCursor: ({ isDragging, isHovering }) => (isDragging ? "grabbing" : isHovering ? "pointer" : "grab"),
      onError: ({ message }) => setError(`The 3D view needs WebGL 2, and it failed: ${message}`),
    });
    setDeck(made);
    return () => made.finalize();
  }, []);

  useEffect(() => deck?.setProps({ layers, viewState: camera }), [deck, layers, camera]);

  return (
    <>
      <div className="orbit">
        <canvas ref={surface} tabIndex={0} aria-label={label} />
      </div>
      <Failed error={error} />
    </>
  );
}
