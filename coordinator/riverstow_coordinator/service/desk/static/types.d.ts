/** The shapes that the service sends, as far as the page reads them. Fields that it does not know pass through. */

// biome-ignore lint/suspicious/noExplicitAny: forms reach into the service's documents by the names of fields
export type Fields = Record<string, any>;

export interface Restow {
  at: string;
  slot: string;
}

export interface Box extends Fields {
  from: string;
  to: string;
  length_ft: number;
  weight_t: number;
  id?: string;
  pin?: string;
}

/** Where a box is loaded, and where it goes after each restow. */
export interface Place {
  slot: string;
  restows?: Restow[];
}

export interface Leg extends Fields {
  from: string;
}

/** A voyage without its cargo. */
export interface Frame extends Fields {
  name: string;
  vessel?: Fields;
  ports: string[];
  legs?: Leg[];
  locodes?: Record<string, string>;
  gauges?: Record<string, number>;
  warnings?: string[];
  keep?: Fields;
}

export interface Voyage extends Frame {
  vessel: Fields;
  cargo: Box[];
}

export interface Level {
  level: number;
  units_per_bay: number;
  shared?: boolean;
  status: string;
  objective: number | null;
  bound: number | null;
  seconds: number;
}

export interface Plan {
  voyage: Voyage;
  rules: string;
  options?: Fields;
  status: string;
  level: number | null;
  objective: number | null;
  bound: number | null;
  reason: string | null;
  levels: Level[];
  containers: (Box & Place)[];
  left_ashore?: Box[];
  ballast?: { legs: { from: string; full: string[] }[]; tonnes: number };
  restows?: { count: number };
  changes?: { moved: Box[]; added: Box[]; removed: Box[] };
}

export interface Corrections {
  settings: Fields;
  ports: Record<string, string>;
  locodes: Record<string, string>;
}

/** A list that the service has stored, and how it is to be read. */
export interface Source extends Corrections {
  file: string;
  name: string;
  layout: string | null;
  /** Its ports as it spells them, in the order that its cargo implies. */
  calls: string[];
  destinations: string[];
  remembered: boolean;
  /** The rows come from a voyage file, whose slots do not follow the ship's own bay numbers. */
  grid_bays?: boolean;
}

/** One step of the history: a solver's plan, with all that was done to it by hand since. */
export interface Version {
  label: string;
  /** The id of the plan's file. */
  plan: string;
  /** Boxes that the plan's voyage lacks, because the planner kept them on the quay. */
  held: Box[];
  /** By box number. Null is the quay. */
  moves: Record<number, Place | null>;
  pins: Record<number, boolean>;
  /** By port of departure and tank, whether it is full. */
  tanks: Record<string, Record<string, boolean>>;
  leave_ashore: boolean;
  /** The fingerprint of the ship, cargo and route that the plan was made for. */
  inputs: string;
  cargo: Source | null;
}

export type RunKind = "plan" | "repair" | "change";

/** A batch that is being waited for. It is saved before it is sent, and `key` makes a second sending harmless. */
export interface Run extends Pick<Version, "held" | "inputs" | "cargo"> {
  kind: RunKind;
  key: string;
  voyage: string;
  options: Fields;
  batch: string | null;
}

/** All of a planner's work on one voyage. */
export interface Work {
  voyage: Frame;
  cargo: Source | null;
  on_board: Source | null;
  from_port?: string;
  /** The planner has settled the ports, so a list no longer proposes them. */
  own_route: boolean;
  options: Fields;
  particulars: Fields;
  run: Run | null;
  failure: { kind: RunKind; problems: string[] } | null;
  versions: Version[];
  /** The position in `versions` of the one that is shown. */
  at: number;
}

export interface Entry {
  id: string;
  name: string;
  revision: number;
  saved_at: string;
}

export interface Violation {
  rule: string;
  message: string;
  slots: string[];
  leg: number | null;
}

export interface Verdict {
  violations: Violation[];
  warnings: string[];
  own_bays: Record<number, number>;
  drawing: string | null;
}

export interface Remark {
  text: string;
  message: string;
  places: { label: string; sheet: string | null; row: number | null; segment: number | null }[];
}

export interface Column {
  position: number;
  header: string;
  name: string;
  meaning: string | null;
  unit: string | null;
  fate: string;
  what: string;
}

export interface Sheet {
  name: string | null;
  read: boolean;
  tables: { header_row: number; columns: Column[] }[];
  rows: { row: number; role: string; cells: string[]; entries: (number | null)[] }[];
}

export interface Account {
  format: string | null;
  summary: string[];
  layout: string | null;
  meanings: { name: string; label: string; adds_up: boolean }[];
  sheets: Sheet[];
  entries: { fate: string; what: string }[];
}

export interface Reading {
  cargo: Box[];
  places: string[];
  ports: string[];
  problems: string[];
  remarks: { warnings: Remark[]; problems: Remark[] };
  account: Account;
}

export type Child = Node | string | number | false | null | undefined | Child[];
