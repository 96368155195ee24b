import { useWorkspace } from "../app";
import { Button, Disclosure, format, NumberField, SelectField, TextField } from "../ui";

export interface Choices {
  speeds: string;
  direction_step: number;
  min_gain: number;
  must_run: string[];
  seconds: number;
}

export const USUAL: Choices = { speeds: "", direction_step: 1, min_gain: 0, must_run: [], seconds: 60 };
const STEPS = [0.5, 1, 2, 3, 5, 10].map((value) => ({ value, label: `${value}°` }));

/** The typed speeds; undefined if one of them is no speed. */
export function speedsIn(text: string): number[] | undefined {
  // Only a comma before a space separates: "7,5" may well mean 7.5.
  const speeds = text.split(/,?\s+/).filter(Boolean).map(format.parseNumber);
  return speeds.every((speed) => speed > 0 && speed <= 100) ? speeds : undefined;
}

export function ShutdownOptions({
  value,
  onChange,
}: {
  value: Choices;
  onChange: (changes: Partial<Choices>) => void;
}) {
  const { selection } = useWorkspace();
  const valid = speedsIn(value.speeds) !== undefined;
  return (
    <Disclosure title="Options">
      <div className="columns">
        <TextField
          label="Speeds, m/s"
          placeholder="All"
          help={
            valid
              ? "Such as 5 6.5 8. Empty gives every speed of the yield."
              : "Type speeds up to 100, with spaces between and a point for decimals."
          }
          aria-invalid={!valid}
          value={value.speeds}
          onChange={(speeds) => onChange({ speeds })}
        />
        <SelectField
          label="Direction step"
          help="Each row stands for this much of the compass."
          options={STEPS}
          value={value.direction_step}
          onChange={(direction_step) => onChange({ direction_step })}
        />
      </div>
      <div className="columns">
        <NumberField
          label="Least gain"
          unit="kW"
          min={0}
          max={1e6}
          help="What each stopped turbine must win for the farm."
          value={value.min_gain}
          onChange={(min_gain) => onChange({ min_gain })}
        />
        <NumberField
          label="Time limit"
          unit="s"
          min={1}
          max={3600}
          help="Rows not proved by then get their best pattern and a bound."
          value={value.seconds}
          onChange={(seconds) => onChange({ seconds })}
        />
      </div>
      <div className="row">
        <span className="grow">
          Must run: {value.must_run.join(", ") || "none. Select turbines on the map to add them."}
        </span>
        <Button
          disabled={!selection.size}
          onClick={() => onChange({ must_run: [...new Set([...value.must_run, ...selection])] })}
        >
          Add selected
        </Button>
        <Button disabled={!value.must_run.length} onClick={() => onChange({ must_run: [] })}>
          Clear
        </Button>
      </div>
    </Disclosure>
  );
}
