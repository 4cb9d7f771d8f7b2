// What both kinds of upload share.

/** Dash's upload ignores a file over its limit without a word, so such a file is caught first. */
export function onLargeFile(uploadId, mostBytes, refuse) {
  const check = (event) => {
    const file = (event.dataTransfer ?? event.target).files?.[0];
    if (file?.size > mostBytes && event.target.closest(`#${uploadId}`)) refuse();
  };
  for (const kind of ["change", "drop"]) document.addEventListener(kind, check, true);
}
