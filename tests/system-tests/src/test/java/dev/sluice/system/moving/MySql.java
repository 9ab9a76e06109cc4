package dev.sluice.system.moving;

import dev.sluice.system.scanners.Daemon;
import dev.sluice.system.scanners.Program;
import java.io.IOException;
import java.nio.file.Path;

/**
 * MySQL 8 with its default authentication. That is simpler for a login that has been used before, so the tests write as
 * {@code writer} and leave the first use of {@code old} to the command.
 */
final class MySql extends Daemon {
    private static final String SERVER = "/opt/sluice-tests/mysql/bin/mysqld";

    MySql() throws IOException {
        super("mysql");
        Path state = openFolder("state");
        Path config = write("my.cnf", """
            [mysqld]
            user = nobody
            datadir = %1$s/data
            socket = %1$s/socket
            pid-file = %1$s/pid
            bind-address = 127.0.0.1
            port = %2$d
            mysqlx = off
            skip-name-resolve
            skip-log-bin
            performance-schema = off
            innodb-redo-log-capacity = 8M
            innodb-flush-log-at-trx-commit = 0
            """.formatted(state, port));
        Path logins = write("logins.sql", """
            create user writer identified by '%1$s';
            grant all on *.* to writer;
            create user old identified by '%1$s';
            grant select on *.* to old;
            """.formatted(OldDatabase.PASSWORD));
        Program.succeed(SERVER, "--defaults-file=" + config, "--initialize-insecure", "--init-file=" + logins);
        start(SERVER, "--defaults-file=" + config);
    }

    int port() {
        return port;
    }
}
