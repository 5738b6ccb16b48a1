// @ts-check
// The library's errors, which callers tell apart by their names.

/** @param {string} name @param {string} message */
export const namedError = (name, message) => Object.assign(new Error(message), { name });

/** @param {string} message */
export const pictureError = (message) => namedError("PictureError", message);

/** @param {string} file @param {unknown} cause */
export function loadError(file, cause) {
  return namedError("LoadError", `${file} did not load: ${cause instanceof Error ? cause.message : cause}`);
}
