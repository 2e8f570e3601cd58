// The command line, as FitNesse writes it.
import { core } from "./engine.js";

/** Nothing if these are not a server's flags and port. */
export function optionsOf(args: readonly string[]): core.Options | undefined {
  try {
    return core.parse_options([...args]);
  } catch {
    return undefined;
  }
}

/** Takes out the word that `%p` became: the first that is no flag, and leaves a valid command. */
export function splitOffPath(words: readonly string[]): { path?: string; args: readonly string[] } {
  const without = (index: number): string[] => words.filter((_, at) => at !== index);
  const mayBePath = (word = "-"): boolean => !word.startsWith("-") && !/^\d+$/.test(word);
  const found = words.findIndex((word, at) => mayBePath(word) && optionsOf(without(at)));
  // With a wrong flag, the error should be about that and not about the path.
  const index = found < 0 && mayBePath(words[0]) ? 0 : found;
  return { path: words[index], args: without(index) };
}
