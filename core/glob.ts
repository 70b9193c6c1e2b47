/** Whether the whole of `text` fits a pattern in which `*` is any text and `?` any one character. */
export function matchesGlob(pattern: string, text: string): boolean {
  // Only the last star ever needs to take more, so the time is at worst the product of the two lengths.
  let [at, star, resume] = [0, -1, 0];
  for (let read = 0; read < text.length; ) {
    if (pattern[at] === "*") [star, resume] = [at++, read];
    else if (pattern[at] === "?" || pattern[at] === text[read]) [at, read] = [at + 1, read + 1];
    else if (star >= 0) [at, read] = [star + 1, ++resume];
    else return false;
  }
  while (pattern[at] === "*") at++;
  return at === pattern.length;
}
