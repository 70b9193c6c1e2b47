/** Small parts that panels share. */
import { CircleAlert, Search } from "lucide-react";
import type { ReactNode } from "react";

export function Problem({ children }: { children: ReactNode }): ReactNode {
  return (
    <div className="problem" role="alert">
      <CircleAlert />
      <span className="grow">{children}</span>
    </div>
  );
}

/** Fills a panel that has nothing to show, and says why. */
export function Empty({ children }: { children: ReactNode }): ReactNode {
  return <div className="empty">{children}</div>;
}

/** Without a fraction, says only that work goes on. */
export function ProgressBar({ label, fraction }: { label: string; fraction?: number }): ReactNode {
  return <progress aria-label={label} value={fraction} />;
}

export interface SearchBoxProps {
  readonly label: string;
  readonly value: string;
  readonly onChange: (value: string) => void;
}

export function SearchBox({ label, value, onChange }: SearchBoxProps): ReactNode {
  return (
    <label className="search-box">
      <Search />
      <input
        type="search"
        aria-label={label}
        placeholder={label}
        spellCheck={false}
        value={value}
        onChange={({ target }) => onChange(target.value)}
      />
    </label>
  );
}
