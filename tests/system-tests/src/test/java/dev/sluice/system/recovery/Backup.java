package dev.sluice.system.recovery;

import dev.sluice.launcher.servers.Database;
import dev.sluice.system.Queries;
import dev.sluice.testkit.Tenant;

/** A copy of a database whose service is stopped. */
record Backup(Database server, String original, String copy) {
    static Backup of(Database database) {
        Backup backup = new Backup(
                database.sibling("postgres"), database.url().getPath().substring(1), Tenant.unique());
        Queries.run(backup.server(), "create database %s template %s".formatted(backup.copy(), backup.original()));
        return backup;
    }

    void restore() {
        Queries.run(server, "drop database %s with (force)".formatted(original));
        Queries.run(server, "create database %s template %s".formatted(original, copy));
    }
}
