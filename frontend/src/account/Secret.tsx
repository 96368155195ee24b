import { Copy } from "lucide-react";
import { Button, Field, toast } from "../ui";

/** A link or token that the server shows only once. */
export function Secret({ label, value, help }: { label: string; value: string; help: string }) {
  async function copy() {
    try {
      await navigator.clipboard.writeText(value);
      toast("Copied.", "good");
    } catch {
      toast("The browser does not let this page copy. Select the text and copy it yourself.", "warning");
    }
  }
  return (
    <Field {...{ label, help }}>
      {(control) => (
        <div className="row spread">
          <input {...control} readOnly value={value} onFocus={(event) => event.target.select()} />
          <Button icon={Copy} onClick={copy}>
            Copy
          </Button>
        </div>
      )}
    </Field>
  );
}
