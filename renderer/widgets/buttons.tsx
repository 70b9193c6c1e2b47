/** Buttons. */
import type { LucideIcon } from "lucide-react";
import type { ComponentProps, ReactNode } from "react";

export function Button({ isPrimary, ...rest }: ComponentProps<"button"> & { isPrimary?: boolean }): ReactNode {
  return <button type="button" className={isPrimary ? "button primary" : "button"} {...rest} />;
}

export interface IconButtonProps extends ComponentProps<"button"> {
  readonly icon: LucideIcon;
  readonly label: string;
  readonly keys?: string;
  readonly isPressed?: boolean;
}

/** A click on it does not reach the row or tab that holds it. */
export function IconButton({
  icon: Icon,
  label,
  keys,
  isPressed,
  onClick,
  className = "",
  ...rest
}: IconButtonProps): ReactNode {
  return (
    <button
      type="button"
      className={`icon-button ${className}`}
      aria-label={label}
      aria-pressed={isPressed}
      title={keys ? `${label} (${keys})` : label}
      onClick={(event) => {
        event.stopPropagation();
        onClick?.(event);
      }}
      onDoubleClick={(event) => event.stopPropagation()}
      {...rest}
    >
      <Icon />
    </button>
  );
}
