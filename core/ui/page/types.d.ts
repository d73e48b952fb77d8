// What the server sends.
type Point = [number, number];

interface Port {
  name: string;
  side: "inlet" | "outlet";
  text: string;
  about: string;
  kind: number;
  colour: string;
  joined: boolean;
  optional: boolean;
  at: Point;
}

interface Box {
  name: string;
  label: string;
  title: string[];
  isGroup: boolean;
  at: Point;
  size: Point;
  ports: Port[];
}

interface Link {
  outlet: string;
  inlet: string;
  corners: Point[];
}

interface Sheet {
  version: number;
  title: string;
  file: string;
  units: string;
  hasFile: boolean;
  isChanged: boolean;
  isPinned: boolean;
  isBlank: boolean;
  canUndo: boolean;
  canRedo: boolean;
  boxes: Box[];
  links: Link[];
  fits: boolean[][];
  subject?: string;
}

interface Message {
  severity: "error" | "warning";
  text: string;
  box: string;
  field: string;
}

interface Outcome {
  version: number;
  messages: Message[];
  cards: string | null;
  tables: string | null;
}

interface Field {
  name: string;
  label: string;
  kind: string;
  options: string[];
  suggestions?: string[];
  typed: string;
  unit: string;
  default: string;
  range: string;
  defaultSource: string;
  source: string;
  value: string;
}

interface Section {
  title: string;
  fields: Field[];
  isOpen: boolean;
  member?: string;
  type?: string;
}

interface Form {
  sections: Section[];
  stream: string;
  type: string;
  about: string;
}

interface UnitType {
  type: string;
  label: string;
  kind: string;
  plugin: string;
  family: string;
  about: string;
}

interface Choices {
  inputs: { name: string; label: string; span: string; distribution: string }[];
  outputs: { name: string; label: string }[];
  uncertain: string[];
}

interface StudyState {
  state: "none" | "running" | "done" | "failed" | "cancelled";
  done: number;
  total: number;
  message: string;
}

// A box, a stream, or neither for the whole plant.
interface Selected {
  box?: string;
  link?: Link;
}

type Child = Node | string | false | null | undefined | Child[];
