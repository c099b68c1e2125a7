export const USAGE = `Usage:
  cohedra serve                                Serve the API and the browser client
  cohedra run INPUT... [--ops FILE] -o OUTPUT  Import files, run operations and export; no server
      --ops FILE     JSON: [{"type": "vertex.remove", "params": {"tolerance": 0.01}}, ...]
      --format ID    A variant that OUTPUT's extension does not tell, such as stl-text
  cohedra info FILE [--json]                   Describe the bodies of a file
  cohedra verify MODEL                         Run a model's history again; MODEL is its id or name

Settings: PORT, HOST, DATABASE_URL, COHEDRA_DATA_DIR, COHEDRA_SIGNUP (open or invite).
Exit status: 0 done, 1 refused, 2 wrong usage.`;
