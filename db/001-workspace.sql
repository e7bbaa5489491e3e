-- Columns that hold JSON say so. Large values come last, so that lists never read them.

CREATE TABLE data_sets (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  hash TEXT NOT NULL UNIQUE,
  type TEXT NOT NULL,
  name TEXT NOT NULL,
  source_file TEXT NOT NULL,
  source_hash TEXT NOT NULL,
  imported_at TEXT NOT NULL,
  deleted INTEGER NOT NULL DEFAULT 0,
  summary TEXT NOT NULL, -- JSON
  warnings TEXT NOT NULL -- JSON
) STRICT;

CREATE TABLE data_contents (
  data_set_id INTEGER PRIMARY KEY REFERENCES data_sets (id),
  content TEXT NOT NULL -- JSON
) STRICT;

-- A deleted run is only hidden: it can be restored, and runs that drew on it keep their lineage.
CREATE TABLE runs (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  uid TEXT NOT NULL UNIQUE,
  kind TEXT NOT NULL,
  name TEXT NOT NULL,
  note TEXT NOT NULL DEFAULT '',
  tags TEXT NOT NULL DEFAULT '[]', -- JSON
  search_text TEXT NOT NULL, -- kind, name, tags and note, in lower case
  starred INTEGER NOT NULL DEFAULT 0,
  deleted INTEGER NOT NULL DEFAULT 0,
  created_at TEXT NOT NULL,
  answer REAL, -- the first headline figure, for sorting
  warning_count INTEGER NOT NULL
) STRICT;

CREATE INDEX runs_by_id ON runs (deleted, id);
CREATE INDEX runs_by_kind ON runs (deleted, kind, id);
CREATE INDEX runs_by_name ON runs (deleted, name COLLATE NOCASE, id);
CREATE INDEX runs_by_answer ON runs (deleted, answer, id);
CREATE INDEX runs_by_time ON runs (deleted, created_at, id);
CREATE INDEX runs_with_stars ON runs (deleted, id) WHERE starred;
CREATE INDEX runs_with_tags ON runs (deleted, tags) WHERE tags <> '[]';

CREATE TABLE run_contents (
  run_id INTEGER PRIMARY KEY REFERENCES runs (id),
  version TEXT NOT NULL,
  seed INTEGER,
  elapsed_ms REAL NOT NULL,
  headline TEXT NOT NULL, -- JSON
  warnings TEXT NOT NULL, -- JSON
  request TEXT NOT NULL, -- JSON
  input TEXT NOT NULL, -- JSON
  result TEXT NOT NULL -- JSON
) STRICT;

CREATE TABLE run_links (
  run_id INTEGER NOT NULL REFERENCES runs (id),
  field TEXT NOT NULL,
  source_id INTEGER NOT NULL REFERENCES runs (id),
  PRIMARY KEY (run_id, field)
) STRICT;

CREATE INDEX run_links_by_source ON run_links (source_id);

CREATE TABLE run_data (
  run_id INTEGER NOT NULL REFERENCES runs (id),
  field TEXT NOT NULL,
  data_set_id INTEGER NOT NULL REFERENCES data_sets (id),
  PRIMARY KEY (run_id, field)
) STRICT;

CREATE TRIGGER run_contents_are_immutable BEFORE UPDATE ON run_contents
BEGIN
  SELECT RAISE(ABORT, 'A saved run cannot be changed');
END;

CREATE TRIGGER only_labels_change BEFORE UPDATE OF id, uid, kind, created_at, answer, warning_count ON runs
BEGIN
  SELECT RAISE(ABORT, 'A saved run cannot be changed');
END;

CREATE TRIGGER run_links_are_immutable BEFORE UPDATE ON run_links
BEGIN
  SELECT RAISE(ABORT, 'A saved run cannot be changed');
END;

CREATE TRIGGER run_data_are_immutable BEFORE UPDATE ON run_data
BEGIN
  SELECT RAISE(ABORT, 'A saved run cannot be changed');
END;

CREATE TRIGGER data_contents_are_immutable BEFORE UPDATE ON data_contents
BEGIN
  SELECT RAISE(ABORT, 'A data set cannot be changed');
END;

-- A long job has a row here while it runs. One whose process is gone, or that has none, was interrupted.
CREATE TABLE unfinished_jobs (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  kind TEXT NOT NULL,
  started_at TEXT NOT NULL,
  process_id INTEGER,
  input TEXT NOT NULL -- JSON
) STRICT;

-- The window's drafts and preferences.
CREATE TABLE settings (
  key TEXT PRIMARY KEY,
  value TEXT NOT NULL -- JSON
) STRICT;
