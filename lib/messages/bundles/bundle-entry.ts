/** One definition of a key. Parsers give them in the order of the file, duplicates included. */
export interface BundleEntry {
  readonly key: string;
  readonly pattern: string;
  /** The file, or words for where else it came from. */
  readonly file: string;
  /** Where the key starts, from 1. Absent if it came from no file. */
  readonly line?: number;
  readonly column?: number;
}
