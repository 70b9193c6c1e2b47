/** The control for one option of a job. */
import { type KeyboardEvent, type ReactNode, useId } from "react";
import type { OptionField } from "../../main/service/protocol.ts";
import { chooseFile } from "../files/file-chooser.tsx";
import { matcherOf } from "../format.ts";
import { reportError } from "../stores/log.ts";
import { Button } from "../widgets/buttons.tsx";
import { Field } from "../widgets/form.tsx";
import { type FieldValue, labelOf, linesOf } from "./form-values.ts";

export interface OptionInputProps {
  readonly field: OptionField;
  readonly value: FieldValue;
  readonly onChange: (value: FieldValue) => void;
  /** Offered while typing. */
  readonly suggestions?: readonly string[];
}

type ControlProps = OptionInputProps & { readonly control: object };

const MOST_SUGGESTIONS = 100;

function Choices({ field, value, onChange, control }: ControlProps): ReactNode {
  const { choices = [], isList, isRequired } = field;
  if (!isList) {
    return (
      <select {...control} value={String(value)} onChange={({ target }) => onChange(target.value)}>
        {!isRequired && field.default === undefined && <option value="">default</option>}
        {choices.map((choice) => (
          <option key={choice}>{choice}</option>
        ))}
      </select>
    );
  }
  const chosen = linesOf(value);
  const toggle = (choice: string): void =>
    onChange(choices.filter((other) => chosen.includes(other) !== (other === choice)).join("\n"));
  return choices.map((choice) => (
    <label key={choice} className="choice">
      <input type="checkbox" checked={chosen.includes(choice)} onChange={() => toggle(choice)} /> {choice}
    </label>
  ));
}

/** Enter runs the job, as it does from any other field. */
function submitOnEnter(event: KeyboardEvent<HTMLTextAreaElement>): void {
  if (event.key !== "Enter" || event.shiftKey || event.nativeEvent.isComposing) return;
  event.preventDefault();
  event.currentTarget.form?.requestSubmit();
}

function Text({ field, value, onChange, suggestions, control }: ControlProps): ReactNode {
  const list = useId();
  const shared = {
    ...control,
    spellCheck: false,
    autoComplete: "off",
    value: String(value),
    onChange: ({ target }: { target: { value: string } }) => onChange(target.value),
  };
  if (field.isList) {
    return <textarea {...shared} placeholder="One a line; Shift+Enter adds a line" onKeyDown={submitOnEnter} />;
  }
  const offered = suggestions?.filter(matcherOf(String(value))).slice(0, MOST_SUGGESTIONS);
  return (
    <>
      <input {...shared} list={offered && list} placeholder={field.placeholder === "µm" ? "µm" : undefined} />
      <datalist id={list}>
        {offered?.map((suggestion) => (
          <option key={suggestion} value={suggestion} />
        ))}
      </datalist>
    </>
  );
}

function Control(props: ControlProps): ReactNode {
  const { field, value, onChange, control } = props;
  if (typeof value === "boolean") {
    return <input {...control} type="checkbox" checked={value} onChange={({ target }) => onChange(target.checked)} />;
  }
  if (field.choices) return <Choices {...props} />;
  const browse = async (purpose: "read" | "write"): Promise<void> => {
    const path = await chooseFile(labelOf(field), purpose);
    if (path !== undefined) onChange(field.isList ? [...linesOf(value), path].join("\n") : path);
  };
  const { file } = field;
  return (
    <>
      <Text {...props} />
      {file && <Button onClick={() => browse(file).catch(reportError)}>{field.isList ? "Add…" : "Browse…"}</Button>}
    </>
  );
}

export function OptionInput(props: OptionInputProps): ReactNode {
  return (
    <Field label={labelOf(props.field)} help={props.field.description}>
      {(control) => <Control {...props} control={control} />}
    </Field>
  );
}
