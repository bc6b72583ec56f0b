/** How coasts and borders travel in the page. */

/** A line: whether it is a border, its start in steps, and then two characters for each move east and north. */
export type Coast = [border: boolean, x: number, y: number, moves: string];

/** In degrees. */
export const COAST_STEP = 0.02;
/** The character code of a move of no steps. */
export const STEP_ZERO = 79;
export const COAST_CREDIT = "Coasts and borders: Natural Earth, public domain.";
