import { useUrlState, useWorkspace } from "../app";
import { Notice, Segmented } from "../ui";
import { GridTab } from "./GridTab";
import "./layout.css";
import { TurbinesTab } from "./TurbinesTab";
import { ZonesTab } from "./ZonesTab";

const TABS = [
  { value: "turbines", label: "Turbines", Content: TurbinesTab },
  { value: "grid", label: "Rows and grids", Content: GridTab },
  { value: "zones", label: "Zones", Content: ZonesTab },
];

export default function LayoutPanel() {
  const { scenario } = useWorkspace();
  const [tab, setTab] = useUrlState("layout", "turbines");
  const { Content } = TABS.find(({ value }) => value === tab) ?? TABS[0];
  return (
    <>
      <Segmented label="Edit" hideLabel options={TABS} value={tab} onChange={setTab} />
      {scenario.locked && tab !== "zones" && (
        <Notice>This scenario is locked. Unlock or duplicate it from its menu in the top bar.</Notice>
      )}
      <Content />
    </>
  );
}
