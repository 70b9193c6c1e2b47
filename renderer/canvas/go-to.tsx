/** Centres a canvas on typed coordinates. */
import { type ReactNode, useState } from "react";
import { formatCoordinate } from "../format.ts";
import { Dialog } from "../widgets/dialog.tsx";
import { Field, Form } from "../widgets/form.tsx";
import { parsePosition } from "./position.ts";
import type { Viewport } from "./viewport.ts";

export function GoToDialog({ viewport, close }: { viewport: Viewport; close: () => void }): ReactNode {
  const { camera, dbu } = viewport.projection;
  const [text, setText] = useState(`${formatCoordinate(camera.x, dbu)}, ${formatCoordinate(camera.y, dbu)}`);
  const go = (): void => {
    const { x, y, width } = parsePosition(text);
    if (width === undefined) viewport.moveTo({ x, y, level: camera.level });
    else viewport.fit([x - width / 2, y, x + width / 2, y], 1);
    close();
  };
  return (
    <Dialog title="Go to position" width={460} close={close}>
      <Form action="Go" onSubmit={go} onCancel={close}>
        <Field label="Position" help="x, y in micrometres. A third number is the width to show.">
          {(control) => <input {...control} value={text} onChange={({ target }) => setText(target.value)} />}
        </Field>
      </Form>
    </Dialog>
  );
}
