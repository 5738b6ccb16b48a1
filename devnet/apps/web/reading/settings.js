// @ts-check
// The reader's tuned numbers. Each model's file holds its own, and `settings.py` explains them.

/**
 * @typedef {Record< | "most_pixels" | "small_text" | "point_certainty" | "line_certainty" | "sure_certainty" |
 *   "page_pull" | "step_reach" | "side_reach" | "row_tolerance" | "word_gap" | "prose_length" | "prose_fill" |
 *   "prose_spacing" | "block_gap" | "crop_text_height" | "cut_out_height" | "crop_margin", number >} PageSettings
 * @typedef {Record< | "beam" | "floor" | "sure_space" | "language_weight" | "symbol_bonus" | "most_cost" |
 *   "own_words_share" | "ink_level" | "unsure_below", number > & { confidence: number[] }} LineSettings
 */
export {};
