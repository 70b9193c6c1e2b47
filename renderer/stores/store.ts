/** Stores that commands and overlays may read without subscribing: a change to any of them refreshes both. */
import { create, type StoreApi, type UseBoundStore } from "zustand";

export type Store<State> = UseBoundStore<StoreApi<State>>;

/** Counts the changes to all such stores. */
export const useChanges = create(() => 0);

/** What changes with every move of the mouse belongs in a plain zustand store instead. */
export function createStore<State>(initial: State): Store<State> {
  const store = create(() => initial);
  store.subscribe(() => useChanges.setState((count) => count + 1));
  return store;
}

/** Calls back whenever the selected part of a store is replaced. Returns a function that stops it. */
export function watch<State, Part>(
  store: StoreApi<State>,
  select: (state: State) => Part,
  onChange: (part: Part, before: Part) => void,
): () => void {
  return store.subscribe((state, before) => {
    if (!Object.is(select(state), select(before))) onChange(select(state), select(before));
  });
}
