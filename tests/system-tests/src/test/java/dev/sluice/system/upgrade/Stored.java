package dev.sluice.system.upgrade;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.events.topic.Json;
import dev.sluice.events.topic.Topics;
import dev.sluice.launcher.process.Component;
import dev.sluice.launcher.servers.Database;
import dev.sluice.system.Queries;
import dev.sluice.testkit.Deployment;
import dev.sluice.testkit.FreePorts;
import dev.sluice.testkit.Topic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.commons.io.FileUtils;

/** All that one version of Sluice left on disk: an SQL dump of each database, the topics, and an edge node's snapshot and held mail. */
record Stored(Path folder) {
    static final Path ALL = Deployment.ROOT.resolve("tests/system-tests/src/test/resources/upgrade");

    private static final String FLYWAY_TABLE = """
            create table flyway_schema_history (
                installed_rank integer primary key, version varchar(50), description varchar(200) not null,
                type varchar(20) not null, script varchar(1000) not null, checksum integer,
                installed_by varchar(100) not null, installed_on timestamp not null default now(),
                execution_time integer not null, success boolean not null);
            """;

    private static final String TABLES = """
            select relname from pg_class
            where relnamespace = 'public'::regnamespace and relkind in ('r', 'p') and not relispartition order by 1
            """;

    /** Otherwise the recorded messages would be dropped for their age. */
    private static final String KEEP_OLD_MAIL = """
            create or replace function drop_day(expired date) returns void language plpgsql as 'begin end';
            do $$ begin
              if to_regclass('held') is not null then
                create or replace function drop_body_day(expired date) returns void language plpgsql as 'begin end';
                update held set expires_at = now() + interval '1 day', digest_at = null;
              end if;
            end $$
            """;

    /** Gives the node a filter that holds mail. Nothing listens at its next hop. */
    static Deployment withQuarantine(Deployment deployment) {
        return deployment.with(
                Component.EDGE,
                Map.of(
                        "SLUICE_EDGE_FILTER_PORT", String.valueOf(FreePorts.one()),
                        "SLUICE_EDGE_FILTER_NEXT_HOP", "127.0.0.1:" + FreePorts.one(),
                        "SLUICE_EDGE_QUARANTINE_URL",
                                deployment.process(Component.TRACE).url()));
    }

    static Path nodeFolder(Deployment deployment) {
        return Path.of(deployment.process(Component.EDGE).environment().get("SLUICE_EDGE_DATA"));
    }

    /** Saves a deployment whose processes are stopped. */
    void save(Deployment from) throws IOException {
        Files.createDirectories(folder);
        for (Component service : Component.services()) {
            Files.writeString(folder.resolve(service.module() + ".sql"), dump(from.database(service), service));
        }
        for (Topics.Spec topic : Topics.ALL) {
            List<String> lines = from.topic(topic.name()).records().stream()
                    .map(record -> Json.write(new Topic.Entry(record.partition(), record.key(), record.value())))
                    .toList();
            if (!lines.isEmpty()) {
                Files.write(folder.resolve(topic.name() + ".jsonl"), lines);
            }
        }
        copyNodeFiles(nodeFolder(from), folder);
    }

    void loadNode(Deployment into) throws IOException {
        copyNodeFiles(folder, nodeFolder(into));
    }

    void loadServers(Deployment into) throws IOException {
        for (Component service : Component.services()) {
            Path dump = folder.resolve(service.module() + ".sql");
            // Release 0.1.0 had no message log.
            if (service != Component.TRACE) {
                Queries.run(into.database(service), Files.readString(dump));
            } else if (Files.exists(dump)) {
                Queries.run(into.database(service), Files.readString(dump));

                Queries.run(into.database(service), KEEP_OLD_MAIL);
            }
        }
        for (Topics.Spec topic : Topics.ALL) {
            Path file = folder.resolve(topic.name() + ".jsonl");
            if (Files.exists(file)) {
                into.topic(topic.name())
                        .send(Files.readAllLines(file, UTF_8).stream()
                                .map(line -> Json.read(line, Topic.Entry.class))
                                .toList());
            }
        }
    }

    private static void copyNodeFiles(Path from, Path to) throws IOException {
        FileUtils.copyDirectory(
                from.toFile(), to.toFile(), file -> file.getName().matches("snapshot|held|.*\\.held"));
    }

    /** The embedded PostgreSQL comes without pg_dump. The schema is the migrations as they stand now. */
    private static String dump(Database database, Component service) throws IOException {
        StringBuilder sql = new StringBuilder("-- Generated by RecordThisVersion.\n").append(FLYWAY_TABLE);
        for (String script :
                Queries.run(database, "select script from flyway_schema_history order by installed_rank")) {
            sql.append(Files.readString(migration(service, script)));
        }
        if (service == Component.TRACE) {
            Queries.run(
                            database,
                            "select format('select keep_day(%L);', day) from kept_day union all select format('select keep_body_day(%L);', day) from body_day")
                    .forEach(statement -> sql.append(statement).append('\n'));
        }
        sql.append("\nset session_replication_role = replica;\n");
        for (String table : Queries.run(database, TABLES)) {
            List<String> rows = Queries.run(database, "select to_json(t) from " + table + " t");
            sql.append(
                    "delete from %1$s;%ninsert into %1$s overriding system value select * from json_populate_recordset(null::%1$s, $rows$[%n%2$s]$rows$);%n"
                            .formatted(table, String.join(",\n", rows)));
        }
        Queries.run(
                        database,
                        "select format('select setval(%L, %s);', sequencename, last_value) from pg_sequences where last_value is not null")
                .forEach(statement -> sql.append(statement).append('\n'));
        return sql.toString();
    }

    private static Path migration(Component service, String script) throws IOException {
        for (String module : List.of(service.module(), "libs/outbox", "libs/policy-store")) {
            try (var files = Files.walk(Deployment.ROOT.resolve(module + "/src/main/resources"))) {
                List<Path> found = files.filter(file -> file.endsWith(script)).toList();
                if (!found.isEmpty()) {
                    return found.get(0);
                }
            }
        }
        throw new IOException("no migration " + script);
    }
}
