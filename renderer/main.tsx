/** Starts the window. */
import "@fontsource-variable/inter/wght.css";
import "dockview-react/dist/styles/dockview.css";
import "./styles/tokens.css";
import "./styles/base.css";
import "./widgets/widgets.css";
import "./app/app.css";
import { QueryClientProvider } from "@tanstack/react-query";
import { createRoot } from "react-dom/client";
import { App } from "./app/app.tsx";
import { listenForKeys } from "./commands/keys.ts";
import { loadFeatures } from "./features.ts";
import { queryClient } from "./service/queries.ts";
import { followDocument } from "./stores/document.ts";
import { followSession } from "./stores/session.ts";
import { followSharedValues } from "./stores/shared.ts";
import { followTheme } from "./stores/theme.ts";

loadFeatures();
followTheme();
followDocument();
followSharedValues();
followSession();
listenForKeys();
createRoot(document.getElementById("root") as HTMLElement).render(
  <QueryClientProvider client={queryClient}>
    <App />
  </QueryClientProvider>,
);
