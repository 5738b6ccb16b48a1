import type { Box, Line as ReadLine, Page as ReadPage, Pair } from "../../devnet.js";

export interface Line extends ReadLine {
  /** A person has said that it is right. */
  checked?: boolean;
  /** A person has typed in it. Its `words` stay as they were read. */
  edited?: boolean;
  /** Only while the page is open: its table's place in the page, and its cell's row and column. */
  cell?: [number, number, number];
}

export interface TableCell {
  row: number;
  column: number;
  row_span: number;
  column_span: number;
  box: Box;
  lines?: number[];
}

export interface Table {
  box: Box;
  rows: number;
  columns: number;
  cells: TableCell[];
  /** Where the borders cross. */
  corners: Pair[][];
}

export interface FormCell {
  value: string;
  written: string;
  unsure: boolean;
  alternatives: string[];
  outline: Pair[];
  checked?: boolean;
  edited?: boolean;
}

export interface Form {
  cells: Record<string, FormCell>;
  stray_ink: FormCell | null;
  error: string | null;
}

/** It is never changed in place. */
export interface Page extends ReadPage {
  lines: Line[];
  tables: Table[];
  forms?: Form[];
  /** A person has mended its layout. */
  edited?: boolean;
  removed?: boolean;
  /** It is sorted as if it were this page of that result. */
  place?: [string, number] | null;
  /** In the app, until its reading is finished: how many lines have come. */
  linesSoFar?: number;
}

/** What is known of a page without opening it. */
export interface Listed {
  id: string;
  name: string;
  path?: string;
  result: string;
  number: number;
  place?: [string, number] | null;
  removed?: boolean;
  lines: number;
  checked: number;
  doubtfulCells?: number;
  isUnread?: boolean;
}

export interface Saved {
  version: string;
  page: Page;
}

export interface Found {
  id: string;
  line: number;
  text: string;
  matched: string;
}

/** Where pages are kept: a work folder, or the browser's store. */
export interface Host {
  /** The same in every tab that shows this work. */
  key: string;
  /** Whether other programs can get at the work, and so need nothing downloaded. */
  isOnDisk?: boolean;
  keepsRemoved: boolean;
  list(): Promise<{ sheets: Listed[]; isWhole: boolean; faults: string[] }>;
  load(id: string): Promise<Saved>;
  /** If the page is no longer of that version, nothing is saved, and it gives the page as it now is. */
  save(id: string, version: string, page: Page): Promise<{ version: string; page?: Page }>;
  picture(id: string): Promise<Blob>;
  readLines?(id: string, lines: Line[], language: string, isDrawn: boolean): Promise<Line[]>;
  find?(words: string): Promise<Found[]>;
}

export interface Tools {
  latin: Record<string, string>;
  finding: any;
  language(): string;
  collect?(picture: HTMLCanvasElement, text: string, key?: string): Promise<void>;
}
