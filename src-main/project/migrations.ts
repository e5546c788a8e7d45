/** "RPHS": marks an SQLite file as a Rephase project. */
export const APPLICATION_ID = 0x52504853;

/** How the table of every kind of item begins. A deleted row stays for Undo until the project is closed. */
const ITEM_COLUMNS = `id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL,
    deleted INTEGER NOT NULL DEFAULT 0`;

/**
 * Entry n takes a project from `user_version` n to n + 1. Released entries never change: add one,
 * and keep a project of the version before it as a test fixture. Long columns go last, where listing skips them.
 */
export const MIGRATIONS: readonly string[] = [
  `
  CREATE TABLE studies (
    ${ITEM_COLUMNS},
    runs_started INTEGER NOT NULL DEFAULT 0,
    source TEXT NOT NULL
  ) STRICT;

  CREATE TABLE runs (
    ${ITEM_COLUMNS},
    study_id INTEGER NOT NULL REFERENCES studies ON DELETE CASCADE,
    status TEXT NOT NULL CHECK (status IN ('running', 'submitted', 'finished', 'failed', 'cancelled', 'interrupted')),
    message TEXT,
    engine_version TEXT NOT NULL,
    started_at INTEGER NOT NULL,
    source TEXT NOT NULL
  ) STRICT;
  CREATE INDEX runs_by_study ON runs (study_id);

  CREATE TABLE measurements (
    ${ITEM_COLUMNS},
    file_name TEXT NOT NULL,
    recipe TEXT NOT NULL
  ) STRICT;

  CREATE TABLE fits (
    ${ITEM_COLUMNS},
    source TEXT NOT NULL
  ) STRICT;

  CREATE TABLE attempts (
    ${ITEM_COLUMNS},
    fit_id INTEGER NOT NULL REFERENCES fits ON DELETE CASCADE,
    ended_at INTEGER NOT NULL,
    source TEXT NOT NULL
  ) STRICT;
  CREATE INDEX attempts_by_fit ON attempts (fit_id);

  CREATE TABLE attachments (
    kind TEXT NOT NULL,
    item_id INTEGER NOT NULL,
    role TEXT NOT NULL,
    position INTEGER NOT NULL,
    sha256 TEXT NOT NULL,
    bytes BLOB NOT NULL,
    PRIMARY KEY (kind, item_id, role, position)
  ) STRICT;

  CREATE TRIGGER run_input_is_fixed BEFORE UPDATE OF source, engine_version, started_at ON runs
  BEGIN SELECT RAISE(ABORT, 'A run cannot be changed.'); END;

  CREATE TRIGGER run_ends_once BEFORE UPDATE OF status, message ON runs
  WHEN OLD.status NOT IN ('running', 'submitted')
  BEGIN SELECT RAISE(ABORT, 'A run cannot be changed.'); END;

  CREATE TRIGGER attachment_is_fixed BEFORE UPDATE ON attachments
  BEGIN SELECT RAISE(ABORT, 'An attachment cannot be changed.'); END;
  `,
];
