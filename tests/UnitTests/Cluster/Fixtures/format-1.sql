-- A shared store of format 1. It never changes: a new format gets a file of its own.
CREATE TABLE check_states (
  project TEXT NOT NULL, name TEXT NOT NULL, variant TEXT NOT NULL, slot BIGINT NOT NULL, runs BIGINT NOT NULL,
  started BIGINT NOT NULL, ended BIGINT NOT NULL, passed BIGINT NOT NULL, failed BIGINT NOT NULL, latency BIGINT NOT NULL, failures TEXT NOT NULL,
  PRIMARY KEY (project, name, variant));
CREATE TABLE check_cycles (
  project TEXT NOT NULL, name TEXT NOT NULL, seq BIGINT NOT NULL,
  started BIGINT NOT NULL, ended BIGINT NOT NULL, passed BIGINT NOT NULL, failed BIGINT NOT NULL, latency BIGINT NOT NULL, failures TEXT NOT NULL,
  PRIMARY KEY (project, name, seq));
CREATE INDEX check_cycles_by_age ON check_cycles (project, ended);
CREATE TABLE check_executions (
  project TEXT NOT NULL, name TEXT NOT NULL, seq BIGINT NOT NULL, stamp BIGINT NOT NULL, PRIMARY KEY (project, name, seq));
CREATE TABLE check_alerts (
  project TEXT NOT NULL, name TEXT NOT NULL, failures BIGINT NOT NULL, announced BIGINT NOT NULL, PRIMARY KEY (project, name));
CREATE TABLE check_claims (project TEXT NOT NULL, name TEXT NOT NULL, holder TEXT NOT NULL, renewed TIMESTAMPTZ NOT NULL, PRIMARY KEY (project, name));
CREATE TABLE check_format (version BIGINT NOT NULL);

INSERT INTO check_format VALUES (1);
INSERT INTO check_states VALUES ('example.test/team/shop', 'api', 'v1', 639159120000000000, 41,
  639159120000000000, 639159120300000000, 1, 1, 1230000, E'host=a\tTimed out after 30s.');
INSERT INTO check_cycles VALUES ('example.test/team/shop', 'api', 1, 639159120000000000, 639159120300000000, 1, 1, 1230000, E'host=a\tTimed out after 30s.');
INSERT INTO check_executions VALUES ('example.test/team/shop', 'api', 1, 639159120000000000);
INSERT INTO check_alerts VALUES ('example.test/team/shop', 'api', 3, 1);
