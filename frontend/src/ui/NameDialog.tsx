import { useState } from "react";
import { FormDialog } from "./containers";
import { Field, TextField } from "./fields";

interface NameDialogProps {
  title: string;
  action?: string;
  name?: string;
  /** Asked for only if one is given, even an empty one. */
  description?: string;
  onSubmit: (name: string, description: string) => unknown;
  onClose: () => void;
}

export function NameDialog({ title, action = "Save", onSubmit, onClose, ...given }: NameDialogProps) {
  const [name, setName] = useState(given.name ?? "");
  const [description, setDescription] = useState(given.description ?? "");
  return (
    <FormDialog {...{ title, action, onClose }} onSubmit={() => onSubmit(name, description)}>
      <TextField label="Name" value={name} onChange={setName} required />
      {given.description !== undefined && (
        <Field label="Description">
          {(control) => (
            <textarea
              {...control}
              rows={4}
              value={description}
              onChange={(event) => setDescription(event.target.value)}
            />
          )}
        </Field>
      )}
    </FormDialog>
  );
}
