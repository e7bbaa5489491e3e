-- The versions of a data set share a family: the id of the first. The newest has the latest date, then the latest turn.
ALTER TABLE data_sets ADD COLUMN family INTEGER REFERENCES data_sets (id);
ALTER TABLE data_sets ADD COLUMN turn INTEGER NOT NULL DEFAULT 0;
-- Its name when it was read, by which a later version finds it after a renaming.
ALTER TABLE data_sets ADD COLUMN read_as TEXT NOT NULL DEFAULT '';
-- JSON: the file's path, where it is known, and the choices that it was read with.
ALTER TABLE data_sets ADD COLUMN recipe TEXT;
-- What it changed of the values in the version before.
ALTER TABLE data_sets ADD COLUMN revision TEXT;

UPDATE data_sets SET family = id, turn = id, read_as = name;

CREATE INDEX data_sets_by_family ON data_sets (family);

-- Equal data may lie in two files, so a run remembers which it read.
CREATE TABLE run_files (
  run_id INTEGER NOT NULL REFERENCES runs (id),
  field TEXT NOT NULL,
  recipe TEXT NOT NULL, -- JSON
  PRIMARY KEY (run_id, field)
) STRICT;

-- A run and its refreshes form a series, named by the id of the first.
CREATE TABLE run_series (
  run_id INTEGER PRIMARY KEY REFERENCES runs (id),
  series INTEGER NOT NULL REFERENCES runs (id),
  as_of TEXT
) STRICT;

CREATE INDEX run_series_by_series ON run_series (series, as_of);

-- A desk's files, whole, so that any of their series and dates can be read later.
CREATE TABLE kept_files (
  hash TEXT PRIMARY KEY,
  path TEXT,
  content BLOB NOT NULL -- gzip
) STRICT;
