/**
 * The project format, as the steps that build it. docs/project-format.md describes every table.
 *
 * Invariant: a step that has been released is never edited. A new format is one more step, which new projects and old
 * ones both run, so the two cannot drift apart.
 */

/** "CUTL". */
export const APPLICATION_ID = 0x4355544c;

/** Brings a project to the next format, inside a transaction. */
export type Migration = (database: {
  exec(script: string): void;
  run(sql: string, ...parameters: unknown[]): number;
  rows<Row extends unknown[]>(sql: string, ...parameters: unknown[]): Row[];
}) => void;

const PRESENT = `
CREATE TABLE state (version INTEGER NOT NULL, annotations INTEGER NOT NULL, action TEXT NOT NULL,
  description TEXT NOT NULL, hash TEXT NOT NULL);
INSERT INTO state VALUES (0, 0, 'change', '', '');
CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL);
CREATE TABLE views (cell TEXT NOT NULL, view TEXT NOT NULL, position INTEGER NOT NULL,
  revision INTEGER NOT NULL REFERENCES revisions, x1 NUMERIC, y1 NUMERIC, x2 NUMERIC, y2 NUMERIC,
  PRIMARY KEY (cell, view)) WITHOUT ROWID;
`;

const CONTENT = `
CREATE TABLE revisions (id INTEGER PRIMARY KEY, hash BLOB NOT NULL UNIQUE, kind TEXT NOT NULL,
  content_hash TEXT NOT NULL, layer_counts TEXT NOT NULL, instances INTEGER REFERENCES parts,
  nets INTEGER REFERENCES parts, terminals INTEGER REFERENCES parts, body INTEGER REFERENCES parts, properties TEXT,
  parameters TEXT, derivation TEXT);
CREATE TABLE revision_layers (revision INTEGER NOT NULL REFERENCES revisions, position INTEGER NOT NULL,
  layer TEXT NOT NULL, part INTEGER NOT NULL REFERENCES parts, PRIMARY KEY (revision, position)) WITHOUT ROWID;
CREATE TABLE parts (id INTEGER PRIMARY KEY, hash BLOB NOT NULL UNIQUE, content_hash TEXT, count INTEGER NOT NULL,
  x1 NUMERIC, y1 NUMERIC, x2 NUMERIC, y2 NUMERIC);
CREATE TABLE part_masters (part INTEGER NOT NULL REFERENCES parts, position INTEGER NOT NULL, cell TEXT NOT NULL,
  view TEXT NOT NULL, instances INTEGER NOT NULL, placements NUMERIC NOT NULL,
  PRIMARY KEY (part, position)) WITHOUT ROWID;
CREATE TABLE part_chunks (part INTEGER NOT NULL REFERENCES parts, position INTEGER NOT NULL, kind TEXT NOT NULL,
  start INTEGER NOT NULL, chunk INTEGER NOT NULL REFERENCES chunks, PRIMARY KEY (part, position)) WITHOUT ROWID;
CREATE TABLE chunks (id INTEGER PRIMARY KEY, hash BLOB NOT NULL UNIQUE, data BLOB);
CREATE TABLE instance_rows (chunk INTEGER NOT NULL REFERENCES chunks, position INTEGER NOT NULL,
  master_cell TEXT NOT NULL, master_view TEXT NOT NULL, x NUMERIC NOT NULL, y NUMERIC NOT NULL, angle NUMERIC NOT NULL,
  mirror INTEGER NOT NULL, magnification NUMERIC NOT NULL, name TEXT, more TEXT,
  PRIMARY KEY (chunk, position)) WITHOUT ROWID;
CREATE TABLE label_rows (chunk INTEGER NOT NULL REFERENCES chunks, position INTEGER NOT NULL, text TEXT NOT NULL,
  x NUMERIC NOT NULL, y NUMERIC NOT NULL, style TEXT, PRIMARY KEY (chunk, position)) WITHOUT ROWID;
CREATE TABLE net_rows (chunk INTEGER NOT NULL REFERENCES chunks, position INTEGER NOT NULL, name TEXT NOT NULL,
  properties TEXT, PRIMARY KEY (chunk, position)) WITHOUT ROWID;
CREATE TABLE terminal_rows (chunk INTEGER NOT NULL REFERENCES chunks, position INTEGER NOT NULL, name TEXT NOT NULL,
  instance INTEGER, net TEXT, properties TEXT, PRIMARY KEY (chunk, position)) WITHOUT ROWID;
`;

const HISTORY = `
CREATE TABLE changes (id INTEGER PRIMARY KEY AUTOINCREMENT, description TEXT NOT NULL, time TEXT NOT NULL,
  undone INTEGER NOT NULL, old_hash TEXT NOT NULL, new_hash TEXT NOT NULL);
CREATE INDEX changes_by_state ON changes (undone, id);
CREATE TABLE change_views (change INTEGER NOT NULL REFERENCES changes, cell TEXT NOT NULL, view TEXT NOT NULL,
  old TEXT, new TEXT, PRIMARY KEY (change, cell, view)) WITHOUT ROWID;
CREATE TABLE change_settings (change INTEGER NOT NULL REFERENCES changes, name TEXT NOT NULL, old TEXT, new TEXT,
  PRIMARY KEY (change, name));
CREATE TABLE snapshots (id INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE, time TEXT NOT NULL, settings TEXT NOT NULL,
  hash TEXT NOT NULL);
CREATE TABLE snapshot_views (snapshot INTEGER NOT NULL REFERENCES snapshots, cell TEXT NOT NULL, view TEXT NOT NULL,
  position INTEGER NOT NULL, revision INTEGER NOT NULL REFERENCES revisions, x1 NUMERIC, y1 NUMERIC, x2 NUMERIC,
  y2 NUMERIC, PRIMARY KEY (snapshot, cell, view)) WITHOUT ROWID;
CREATE TABLE records (shelf TEXT NOT NULL, key TEXT NOT NULL, time TEXT NOT NULL, hash BLOB NOT NULL,
  value TEXT NOT NULL, PRIMARY KEY (shelf, key));
`;

/** For people with `sqlite3`. Cuttle reads none of them. */
const QUERIES = `
CREATE VIEW cells AS SELECT cell AS name, count(*) AS views FROM views GROUP BY cell ORDER BY min(position);
CREATE VIEW layers AS
  SELECT v.cell, v.view, l.layer, p.count AS shapes, p.x1, p.y1, p.x2, p.y2, l.part
  FROM views v JOIN revision_layers l USING (revision) JOIN parts p ON p.id = l.part;
CREATE VIEW hierarchy AS
  SELECT v.cell, v.view, m.cell AS master_cell, m.view AS master_view, m.instances, m.placements
  FROM views v JOIN revisions r ON r.id = v.revision JOIN part_masters m ON m.part = r.instances;
CREATE VIEW instances AS
  SELECT v.cell, v.view, c.start + i.position AS number, i.name, i.master_cell, i.master_view, i.x, i.y, i.angle,
    i.mirror, i.magnification, coalesce(json_extract(i.more, '$.repetition.columns'), 1) AS columns,
    coalesce(json_extract(i.more, '$.repetition.rows'), 1) AS rows, i.more
  FROM views v JOIN revisions r ON r.id = v.revision JOIN part_chunks c ON c.part = r.instances
    JOIN instance_rows i USING (chunk);
CREATE VIEW labels AS
  SELECT v.cell, v.view, l.layer, t.text, t.x, t.y, t.style
  FROM views v JOIN revision_layers l USING (revision) JOIN part_chunks c USING (part) JOIN label_rows t USING (chunk);
CREATE VIEW nets AS
  SELECT v.cell, v.view, n.name, n.properties
  FROM views v JOIN revisions r ON r.id = v.revision JOIN part_chunks c ON c.part = r.nets JOIN net_rows n USING (chunk);
CREATE VIEW terminals AS
  SELECT v.cell, v.view, t.name, t.instance, t.net, t.properties
  FROM views v JOIN revisions r ON r.id = v.revision JOIN part_chunks c ON c.part = r.terminals
    JOIN terminal_rows t USING (chunk);
`;

/** Step n makes format n + 1 out of format n; an empty database is format 0. */
export const MIGRATIONS: readonly Migration[] = [
  (database) => {
    database.exec(PRESENT + CONTENT + HISTORY + QUERIES);
  },
];
