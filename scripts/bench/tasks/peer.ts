export type PeerInput = Readonly<{
  /** Holds E.csv, Blue.csv, Red.csv and Node.csv, sorted and without repeats or headers. */
  folder: string;
  isText: boolean;
  text: string;
}>;
