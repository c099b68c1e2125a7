/** Limits that server and clients both know. docs/api.md lists them. */
export const LIMITS = {
  /** An uploaded file, in bytes. */
  fileBytes: 512 * 1024 * 1024,
  /** A JSON request, in bytes. */
  jsonBytes: 8 * 1024 * 1024,
  jsonDepth: 32,
  /** One socket message from a client, in bytes. */
  socketMessageBytes: 1024 * 1024,
  /** A model's notes document, in bytes. */
  notesBytes: 4 * 1024 * 1024,
  commandIdLength: 128,
  eventsPerPage: 1000,
  outlinesPerPage: 20_000,
  /** Of one model, each. */
  branches: 200,
  versionNames: 2000,
  /** A patch in a preview, in bytes. A larger one is left out. */
  previewBytes: 32 * 1024 * 1024,
  commentLength: 10_000,
  /** An archive to import, in bytes. */
  archiveBytes: 8 * 1024 * 1024 * 1024,
  /** Elements of a selection that colleagues are shown. */
  sharedSelection: 5000,
} as const;
