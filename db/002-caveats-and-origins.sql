-- Both hold JSON, and are null for a run of format 1.

-- The warnings in coded form.
ALTER TABLE run_contents ADD COLUMN caveats TEXT;

-- The name, date and data behind each linked block and each data set.
ALTER TABLE run_contents ADD COLUMN origins TEXT;
