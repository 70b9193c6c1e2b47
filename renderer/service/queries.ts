/** Replies that panels share. A key holds the revision that it is true of, so nothing ever needs invalidating. */
import { QueryClient, type UseQueryResult, useQuery } from "@tanstack/react-query";
import { ask } from "./client.ts";

export const queryClient = new QueryClient({
  // The service is on this machine, so it answers whether or not the browser thinks itself online.
  defaultOptions: { queries: { staleTime: Infinity, retry: false, networkMode: "always", structuralSharing: false } },
});

/** For what can change behind the service's back, such as a folder: asked afresh whenever it is shown. */
export function useFreshReply<Reply>(route: string, query?: Record<string, string>): UseQueryResult<Reply> {
  return useQuery({
    queryKey: [route, query],
    queryFn: ({ signal }) => ask<Reply>(route, { query, signal }),
    staleTime: 0,
  });
}
