import { SearchX } from "lucide-react";
import { type ReactNode, useState } from "react";
import { type Schemas, useGet, useSession } from "../api";
import { useUrlState } from "../app";
import { Badge, Empty, Failed, format, Loading, SelectField, TextField, Warnings } from "../ui";
import { CurveChart } from "./CurveChart";
import "./catalog.css";

export type Listed = Schemas["TurbineTypeSummary"];

const STANDARD_DENSITY_KG_M3 = 1.225;

export const sizeOf = (type: Pick<Listed, "rated_kw" | "diameter_m" | "hub_height_m">) =>
  `${format.power(type.rated_kw)} · rotor ${format.length(type.diameter_m)} · hub ${format.length(type.hub_height_m)}`;

function Detail({ type, action }: { type: Listed; action: ReactNode }) {
  const { data, error, refetch } = useGet("/api/v1/turbine-types/{turbine_type_id}/", {
    path: { turbine_type_id: type.id },
  });
  const [density, setDensity] = useState(STANDARD_DENSITY_KG_M3);
  const curves = data?.curves ?? [];
  const [curve] = curves.toSorted((a, b) => Math.abs(a.density_kg_m3 - density) - Math.abs(b.density_kg_m3 - density));
  const densities = curves.map(({ density_kg_m3: value }) => ({ value, label: format.quantity(value, "kg/m³", 3) }));
  return (
    <section className="stack" aria-label={type.name}>
      <div className="row spread">
        <div className="grow">
          <h2>{type.name}</h2>
          <p className="help">{sizeOf(type)}</p>
        </div>
        {action}
      </div>
      <Failed error={error} retry={refetch} />
      {curve ? <CurveChart curve={curve} /> : !error && <Loading />}
      {curves.length > 1 ? (
        <SelectField label="Air density" options={densities} value={curve.density_kg_m3} onChange={setDensity} />
      ) : (
        curve && <p className="help">At an air density of {densities[0].label}.</p>
      )}
      <Warnings warnings={type.warnings} />
      {type.credit && <p className="help">Source: {type.credit}</p>}
    </section>
  );
}

interface CatalogueProps {
  /** Shows only what this team can use. */
  team?: number;
  /** What can be done with the type in view. */
  action: (type: Listed) => ReactNode;
}

/** The teams' own turbine types and the open reference turbines, with the curves of the chosen one. */
export function Catalogue({ team, action }: CatalogueProps) {
  const { teams } = useSession();
  const { data: all, error, refetch } = useGet("/api/v1/turbine-types/", { query: { team } });
  const [search, setSearch] = useState("");
  const [chosenId, setChosenId] = useUrlState("type", "");
  if (!all) return error ? <Failed error={error} retry={refetch} /> : <Loading />;

  const ownerOf = (type: Listed) => teams.find(({ id }) => id === type.team)?.name ?? "Reference";
  const words = search.toLowerCase().split(/\s+/);
  const found = all
    .filter((type) =>
      words.every((word) => `${type.name} ${sizeOf(type)} ${ownerOf(type)}`.toLowerCase().includes(word)),
    )
    .sort((a, b) => Number(a.team === null) - Number(b.team === null) || a.rated_kw - b.rated_kw);
  const chosen = found.find(({ id }) => String(id) === chosenId) ?? found[0];
  return (
    <div className="catalogue">
      <div className="stack">
        <TextField label="Search" type="search" placeholder="Name, size or team" value={search} onChange={setSearch} />
        <ul aria-label="Turbine types">
          {found.map((type) => (
            <li key={type.id}>
              <button type="button" aria-current={type === chosen} onClick={() => setChosenId(String(type.id))}>
                <span className="row spread">
                  <strong>{type.name}</strong>
                  <Badge tone={type.team === null ? undefined : "info"}>{ownerOf(type)}</Badge>
                </span>
                <span className="help">{sizeOf(type)}</span>
              </button>
            </li>
          ))}
        </ul>
      </div>
      {chosen ? (
        <Detail key={chosen.id} type={chosen} action={action(chosen)} />
      ) : (
        <Empty icon={SearchX} title="No turbine type matches">
          Search for fewer words, or add the turbine's own file.
        </Empty>
      )}
    </div>
  );
}
