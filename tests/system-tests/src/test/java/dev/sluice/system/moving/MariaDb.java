package dev.sluice.system.moving;

import dev.sluice.system.scanners.Daemon;
import dev.sluice.system.scanners.Program;
import java.io.IOException;
import java.nio.file.Path;

/** Debian's MariaDB, with the login {@code old} for every database. */
final class MariaDb extends Daemon {
    MariaDb() throws IOException {
        super("mariadb");
        Path state = openFolder("state");
        Path config = write("my.cnf", """
            [mariadbd]
            user = mysql
            datadir = %1$s/data
            socket = %1$s/socket
            pid-file = %1$s/pid
            bind-address = 127.0.0.1
            port = %2$d
            skip-name-resolve
            character-set-server = utf8mb4
            innodb-log-file-size = 8M
            innodb-flush-log-at-trx-commit = 0
            """.formatted(state, port));
        Path login = write("login.sql", """
            create user old identified by '%s';
            grant all on *.* to old with grant option;
            """.formatted(OldDatabase.PASSWORD));
        Program.succeed("/usr/bin/mariadb-install-db", "--defaults-file=" + config, "--skip-test-db");
        start("/usr/sbin/mariadbd", "--defaults-file=" + config, "--init-file=" + login);
    }

    int port() {
        return port;
    }
}
