/** "RPHS": marks an SQLite file as a Rephase project. */
export const APPLICATION_ID = 0x52504853;

/**
 * Entry n takes a project from `user_version` n to n + 1. Released entries never change: add one,
 * and keep a project of the version before it as a test fixture.
 */
export const MIGRATIONS: readonly string[] = [
  `
  CREATE TABLE studies (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL,
    source TEXT NOT NULL,
    runs_started INTEGER NOT NULL DEFAULT 0
  ) STRICT;

  CREATE TABLE runs (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    study_id INTEGER NOT NULL REFERENCES studies ON DELETE CASCADE,
    name TEXT NOT NULL,
    status TEXT NOT NULL CHECK (status IN ('running', 'finished', 'failed', 'cancelled', 'interrupted')),
    message TEXT,
    engine_version TEXT NOT NULL,
    started_at INTEGER NOT NULL,
    source TEXT NOT NULL
  ) STRICT;
  CREATE INDEX runs_by_study ON runs (study_id);

  CREATE TABLE result_parts (
    run_id INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
    position INTEGER NOT NULL,
    sha256 TEXT NOT NULL,
    bytes BLOB NOT NULL,
    PRIMARY KEY (run_id, position)
  ) STRICT;

  CREATE TRIGGER run_input_is_fixed BEFORE UPDATE OF source, engine_version, started_at ON runs
  BEGIN SELECT RAISE(ABORT, 'A run cannot be changed.'); END;

  CREATE TRIGGER run_ends_once BEFORE UPDATE OF status, message ON runs WHEN OLD.status <> 'running'
  BEGIN SELECT RAISE(ABORT, 'A run cannot be changed.'); END;

  CREATE TRIGGER result_is_fixed BEFORE UPDATE ON result_parts
  BEGIN SELECT RAISE(ABORT, 'A run cannot be changed.'); END;
  `,
];
