/** Keeps a fault in one panel from blanking the whole window. */
import { Component, type ReactNode } from "react";
import { messageOf } from "../service/client.ts";
import { Button } from "./buttons.tsx";
import { Empty, Problem } from "./notices.tsx";

export class FaultBarrier extends Component<{ children: ReactNode }, { fault?: string }> {
  override state: { fault?: string } = {};

  static getDerivedStateFromError(error: unknown): { fault: string } {
    return { fault: messageOf(error) };
  }

  override componentDidCatch(error: unknown): void {
    // The browser's, so that the fault is still seen as uncaught.
    reportError(error);
  }

  override render(): ReactNode {
    if (this.state.fault === undefined) return this.props.children;
    return (
      <Empty>
        <Problem>A fault in Cuttle: {this.state.fault}</Problem>
        <Button onClick={() => this.setState({ fault: undefined })}>Try again</Button>
      </Empty>
    );
  }
}
