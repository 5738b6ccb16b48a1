/** Handwritten and printed Devanagari, read in a browser or in Node. The results are those of `devnet read --json`. */

/** x, y, width and height, in the pixels of the picture as its EXIF tag turns it. */
export type Box = [number, number, number, number];
export type Pair = [number, number];
/** Row by row, with 1 to 4 bytes a pixel: grey, grey and alpha, RGB or RGBA. */
export interface Pixels {
  width: number;
  height: number;
  data: Uint8Array | Uint8ClampedArray;
}
/** Pixels, or what sharp gives for them. In a browser also a file, an `<img>`, a canvas, a bitmap or a video frame. */
export type Picture = Pixels | { data: Uint8Array; info: { width: number; height: number } } | ImageBitmapSource;

export interface Alternative {
  text: string;
  confidence: number;
}

/** A syllable, a digit or a mark. */
export interface Character extends Alternative {
  unsure: boolean;
  box: Box;
  /** From 0. */
  line: number;
}

export interface Word extends Alternative {
  unsure: boolean;
  box: Box;
  characters: Character[];
  /** Up to five other readings, best first. */
  alternatives: Alternative[];
}

export interface Line {
  text: string;
  box: Box;
  outline: Pair[];
  baseline: Pair[];
  words: Word[];
  block: number;
}

export interface Block {
  text: string;
  box: Box;
  /** Places in the page's `lines`. */
  lines: number[];
}

export interface Page {
  number: number;
  text: string;
  width: number;
  height: number;
  /** Of the writing, in degrees clockwise. */
  angle: number;
  lines: Line[];
  blocks: Block[];
  warnings: string[];
  error: string | null;
}

/** A line with no text yet. Its segments say what is read; the other fields follow from them. */
export interface FoundLine {
  segments: { middle: { x: number; y: number }[]; textHeight: number; certainty: number }[];
  block: number;
  box: Box;
  outline: Pair[];
  baseline: Pair[];
}

export type GivenLine = FoundLine | Line | Box;

export interface Progress {
  done: number;
  total: number;
  /** While reading: the line that has just been read. */
  line?: Line;
}

export interface Call {
  /** The call then rejects with the signal's reason. */
  signal?: AbortSignal;
  /** In bytes while loading, and in lines while reading. */
  onProgress?: (progress: Progress) => void;
}

export interface LoadOptions extends Call {
  /** Where the exported folder is served, if a bundler has moved this module out of it. */
  folder?: string | URL;
}

export interface TextOptions extends Call {
  /** "hi", "mr", "ne", "sa", "en" or "none". By default, all help. */
  language?: string;
  /** Names and terms to favour. */
  words?: string[];
}

export interface ReadOptions extends TextOptions {
  only?: "digits" | "letters";
  /** Read in place of those that would be found, in their order. */
  lines?: GivenLine[];
  /** Milliseconds for each stage. */
  onTimes?: (times: Record<string, number>) => void;
}

export interface SuggestOptions extends TextOptions {
  top?: number;
  /** The text that the word follows. */
  before?: string;
  /** Whether the picture holds one character, and not a word. By default, whether a character model was exported. */
  character?: boolean;
}

/** It works in a worker, one call after another. */
export class Reader {
  private constructor();
  static load(options?: LoadOptions): Promise<Reader>;
  read(picture: Picture, options?: ReadOptions): Promise<Page>;
  findLines(picture: Picture, options?: Call): Promise<FoundLine[]>;
  /** Candidates for one written word, best first. */
  suggest(picture: Picture, options?: SuggestOptions): Promise<Alternative[]>;
  /** Ends the worker, and frees its memory. */
  close(): void;
}

/** As `devnet read --json` writes it, and as `devnet.Document.load` opens it. */
export function asJson(page: Page): Record<string, unknown>;
