// @ts-check
// The reader's sizes and tuned numbers. Each model's file holds its own, and `settings.py` explains them.

/**
 * @typedef {"tile_margin" | "most_pixels" | "small_text" | "faintest_detail" | "detail_over_grain" |
 *   "upright_votes" |
 *   "explained_reach" | "tallest_explaining" | "point_certainty" | "line_certainty" | "sure_certainty" | "page_pull" |
 *   "step_reach" | "side_reach" | "row_tolerance" | "word_gap" | "prose_length" | "prose_fill" | "prose_spacing" |
 *   "block_gap" | "crop_text_height" | "cut_out_height" | "crop_margin"} PageNumber
 * @typedef {Record<PageNumber, number> & { tiles: [number, number][] }} PageSettings
 *
 * @typedef {"usual_room" | "most_squeeze" | "beam" | "floor" | "sure_space" | "language_weight" | "symbol_bonus" |
 *   "most_cost" | "least_weight" | "unknown_word_share" | "own_words_share" | "second_look_below" | "other_digits" |
 *   "ink_level" | "unsure_below"} LineNumber
 * @typedef {"widths" | "confidence" | "confidence_without_language" | "confidence_of_digits" |
 *   "confidence_with_own_words"} LineList
 * @typedef {Record<LineNumber, number> & Record<LineList, number[]> & { views: [number, number][] }} LineSettings
 *
 * @typedef {Record<"height" | "text_height" | "middle" | "share" | "block", number>} StripSize
 */
export {};
