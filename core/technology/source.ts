/** A technology as text. It imports nothing, as the API's declarations include it and must need no other package. */

/** The root file, then every file that it includes. A project stores this. */
export interface TechnologySource {
  readonly files: readonly { readonly name: string; readonly text: string }[];
}
