import { type ComponentProps, type ReactNode, useId, useState } from "react";
import { parseNumber } from "./format";

export interface FieldProps<T> {
  label: string;
  value: T;
  onChange: (value: T) => void;
  help?: ReactNode;
  disabled?: boolean;
  /** Keeps the label for screen readers only, as in a table's cell. */
  hideLabel?: boolean;
}

interface FrameProps extends Pick<FieldProps<unknown>, "label" | "help" | "hideLabel"> {
  fault?: string;
  children: (control: { id: string; "aria-describedby"?: string }) => ReactNode;
}

/** A label, a control and its line of help. */
export function Field({ label, help, hideLabel, fault, children }: FrameProps) {
  const id = useId();
  const note = fault ?? help;
  return (
    <div className="field">
      <label htmlFor={id} className={hideLabel ? "visually-hidden" : undefined}>
        {label}
      </label>
      {children({ id, "aria-describedby": note ? `${id}-note` : undefined })}
      {note && (
        <p id={`${id}-note`} className={fault ? "help fault" : "help"} role={fault ? "alert" : undefined}>
          {note}
        </p>
      )}
    </div>
  );
}

type TextFieldProps = FieldProps<string> & Omit<ComponentProps<"input">, "value" | "onChange">;

export function TextField({ label, help, hideLabel, onChange, ...input }: TextFieldProps) {
  return (
    <Field {...{ label, help, hideLabel }}>
      {(control) => <input {...control} {...input} onChange={(event) => onChange(event.target.value)} />}
    </Field>
  );
}

interface NumberOptions {
  unit?: string;
  min?: number;
  max?: number;
  integer?: boolean;
  placeholder?: string;
}

function faultIn(value: number, { min, max, integer }: NumberOptions): string | undefined {
  if (!Number.isFinite(value)) return "Type a number, with a point for decimals.";
  if (integer && !Number.isInteger(value)) return "Type a whole number.";
  if (min !== undefined && value < min) return `The least is ${min}.`;
  if (max !== undefined && value > max) return `The most is ${max}.`;
}

function NumberInput(props: FieldProps<number | null> & NumberOptions & { required: boolean }) {
  const { label, help, hideLabel, value, onChange, unit, placeholder, disabled, required } = props;
  const [draft, setDraft] = useState<string>();
  const [fault, setFault] = useState<string>();

  function settle(input: HTMLInputElement, found?: string) {
    setFault(found);
    // An enclosing form then refuses to submit the last good value in place of what was typed.
    input.setCustomValidity(found ?? "");
    if (!found) setDraft(undefined);
  }

  function commit(input: HTMLInputElement) {
    if (draft === undefined) return;
    const typed = draft.trim() === "" && !required ? null : parseNumber(draft);
    const found = typed === null ? undefined : faultIn(typed, props);
    settle(input, found);
    if (!found && typed !== value) onChange(typed);
  }

  return (
    <Field {...{ label, help, hideLabel, fault }}>
      {(control) => (
        <span className="with-unit">
          <input
            {...control}
            {...{ placeholder, disabled }}
            inputMode="decimal"
            autoComplete="off"
            aria-invalid={fault ? true : undefined}
            value={draft ?? value ?? ""}
            onChange={(event) => setDraft(event.target.value)}
            onBlur={(event) => commit(event.target)}
            onKeyDown={(event) => {
              if (event.key === "Enter") commit(event.currentTarget);
              if (event.key === "Escape") settle(event.currentTarget);
            }}
          />
          {unit && <span className="unit">{unit}</span>}
        </span>
      )}
    </Field>
  );
}

/** Reports a valid number on Enter or when focus leaves, never half of one. */
export function NumberField({ onChange, ...props }: FieldProps<number> & NumberOptions) {
  return <NumberInput {...props} required onChange={(value) => value !== null && onChange(value)} />;
}

/** A `NumberField` that reports null when it is left empty. */
export function OptionalNumberField(props: FieldProps<number | null> & NumberOptions) {
  return <NumberInput {...props} required={false} />;
}

export interface Choice<T> {
  value: T;
  label: string;
}

type ChoiceProps<T> = FieldProps<T> & { options: readonly Choice<T>[] };

export function SelectField<T extends string | number | null>(props: ChoiceProps<T>) {
  const { label, help, hideLabel, value, onChange, options, disabled } = props;
  const known = options.some((option) => option.value === value);
  return (
    <Field {...{ label, help, hideLabel }}>
      {(control) => (
        <select
          {...control}
          disabled={disabled}
          value={known ? (value ?? "") : ""}
          onChange={(event) => onChange(options[event.target.selectedIndex].value)}
        >
          {options.map((option) => (
            <option key={option.value} value={option.value ?? ""}>
              {option.label}
            </option>
          ))}
          {!known && (
            <option value="" disabled>
              Choose…
            </option>
          )}
        </select>
      )}
    </Field>
  );
}

/** A few choices, all in view. Also serves as the tabs of a panel. */
export function Segmented<T extends string | number>(props: ChoiceProps<T>) {
  const { label, help, hideLabel, value, onChange, options, disabled } = props;
  const name = useId();
  return (
    <fieldset className="field" disabled={disabled}>
      <legend className={hideLabel ? "visually-hidden" : undefined}>{label}</legend>
      <div className="segmented">
        {options.map((option) => (
          <label key={option.value}>
            <input type="radio" name={name} checked={option.value === value} onChange={() => onChange(option.value)} />
            {option.label}
          </label>
        ))}
      </div>
      {help && <p className="help">{help}</p>}
    </fieldset>
  );
}

export function Checkbox({ label, help, hideLabel, value, onChange, disabled }: FieldProps<boolean>) {
  return (
    <div className="field">
      <label className="checkbox">
        <input type="checkbox" checked={value} disabled={disabled} onChange={(e) => onChange(e.target.checked)} />
        <span className={hideLabel ? "visually-hidden" : undefined}>{label}</span>
      </label>
      {help && <p className="help">{help}</p>}
    </div>
  );
}

interface SliderProps extends FieldProps<number> {
  min: number;
  max: number;
  step?: number;
  format: (value: number) => string;
}

export function Slider({ label, help, hideLabel, onChange, format, ...input }: SliderProps) {
  const text = format(input.value);
  return (
    <Field {...{ label, help, hideLabel }}>
      {(control) => (
        <span className="slider">
          <input
            {...control}
            {...input}
            type="range"
            aria-valuetext={text}
            onChange={(e) => onChange(e.target.valueAsNumber)}
          />
          <span>{text}</span>
        </span>
      )}
    </Field>
  );
}
