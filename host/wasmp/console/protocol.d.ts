// The part of the control API that the console uses. docs/control.md describes it.

export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };
export type View = "None" | "Debug" | "Expert" | "All";

export interface Refusal {
  kind: string;
  message: string;
  sender: string;
  backtrace: string[];
}

export interface Breakpoint {
  name: string;
  time_ns: number;
  time: string;
  events: number;
}

export interface Fault {
  package: string;
  path: string;
  time_ns: number;
  cause: string;
  backtrace: string[];
}

export interface Holds {
  when: string[];
  before: string[];
}

export interface Status {
  state: string;
  running: boolean;
  stopped: { reason: string; on: string | null; error: Refusal | null } | null;
  time_ns: number;
  time: string;
  mission_time_ns: number | null;
  epoch_time: string | null;
  zulu_time: string;
  until_ns: number | null;
  events: number;
  speed: number | null;
  overruns: number;
  lateness: { steps: number; median_ns: number; p99_ns: number; max_ns: number };
  hold_on: Holds;
  breakpoints: Breakpoint[];
  restores: number;
  faults: Fault[];
  logged: number;
}

export interface Values {
  values: Record<string, Json>;
  texts: Record<string, string>;
  errors: Record<string, Refusal>;
  forced: string[];
}

export type Update = Values & { status: Status };

/** What `Values` has for one path. */
export type Reading = { value: Json; text: string; forced: boolean } | { error: Refusal };
export type Readings = Record<string, Reading | undefined>;

export interface Model {
  path: string;
  name: string;
  parent: string | null;
  type: string;
  package: string | null;
  service: boolean;
}

export interface Tree {
  models: Model[];
  types: Record<string, { members: { name: string; kind: string; view: View }[] }>;
}

export interface Type {
  name: string;
  unit: string;
  primitive?: string;
  literals?: { name: string }[];
  item?: Type;
  count?: number;
  parts?: { name: string; description: string; view: View; unit: string; type: Type }[];
}

export interface Parameter {
  name: string;
  description: string;
  direction: string;
  type: Type;
}

export interface Member {
  kind: string;
  path: string;
  name: string;
  description: string;
  view: View;
  unit: string;
  type: Type | null;
  input?: boolean;
  output?: boolean;
  access?: string;
  parameters?: Parameter[];
  targets?: string[];
}

export interface Description {
  path: string;
  name: string;
  description: string;
  type: string;
  state: string;
  members: Member[];
}

export interface Link {
  kind: "field" | "event" | "interface";
  from: string;
  to: string;
  from_model: string;
  to_model: string;
}

export interface Pending {
  id: number;
  path: string;
  clock: string;
  due_ns: number | null;
  cycle_ns: number;
  repeat: number;
}

export interface Failure {
  path: string;
  description: string;
  failed: boolean;
}

export interface Message {
  time_ns: number;
  path: string;
  kind: string;
  message: string;
}

export interface Expectation {
  name: string;
  origin: string;
  outcome: string;
  detail: string;
}

export interface Column {
  path: string;
  unit: string;
  primitive: string;
  literals: { name: string }[];
}

type Nothing = Record<string, never>;
type Path = { path: string };
type Place = { name?: string; file?: string };

/** The parameters and the answer of each method. */
export interface Methods {
  status: [Nothing, Status];
  run: [{ until?: string; for?: string }, Status];
  hold: [Nothing, Status];
  step: [{ by: string }, Status];
  speed: [{ factor: number | null }, Status];
  "hold-on": [Holds, Status];
  store: [Place, Place & { time_ns: number }];
  restore: [Place, Status];
  forget: [{ name: string }, Status];
  set: [Path & { value: Json }, Nothing];
  force: [Path & { value?: Json }, Nothing];
  unforce: [Path, Nothing];
  fail: [Path, Nothing];
  unfail: [Path, Nothing];
  call: [Path & { arguments?: Json }, { result: Json; outputs: Record<string, Json> }];
  read: [{ paths: string[] }, Values];
  watch: [{ paths: string[] }, Values];
  tree: [Nothing, Tree];
  describe: [Path, Description];
  links: [Path & { limit: number }, { count: number; links: Link[] }];
  queue: [{ limit: number }, { count: number; events: Pending[] }];
  failures: [Nothing, { failures: Failure[] }];
  log: [{ since: number }, { first: number; end: number; messages: Message[] }];
  expectations: [Nothing, { expectations: Expectation[] }];
  journal: [Nothing, { file: string | null; text: string }];
  record: [{ paths: string[]; rows: number }, { id: number; columns: Column[] }];
  rows: [
    { id: number; since: number },
    { first: number; end: number; time_ns: number[]; values: Json[][] },
  ];
  discard: [{ id: number }, Nothing];
}
