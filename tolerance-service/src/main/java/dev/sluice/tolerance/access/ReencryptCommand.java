package dev.sluice.tolerance.access;

import dev.sluice.kit.command.Command;
import dev.sluice.kit.db.Database;
import dev.sluice.kit.db.Sql;
import dev.sluice.kit.db.SqlRow;
import jakarta.inject.Singleton;
import java.util.List;
import org.jboss.logging.Logger;

/** The middle step of rotating the master key. It is safe while the service runs, and safe to repeat. */
@Singleton
class ReencryptCommand implements Command {
    private static final Logger LOG = Logger.getLogger(ReencryptCommand.class);

    private final SecretCipher cipher;
    private final Database database;

    ReencryptCommand(SecretCipher cipher, Database database) {
        this.cipher = cipher;
        this.database = database;
    }

    @Override
    public String name() {
        return "reencrypt";
    }

    @Override
    public String summary() {
        return "encrypt every API key's secret under SLUICE_MASTER_KEY";
    }

    @Override
    public void run() {
        LOG.infof("%d secrets are now encrypted under the master key", reencrypt("api_key") + reencrypt("session"));
    }

    private int reencrypt(String table) {
        String update =
                "update %1$s set secret = sealed.secret from unnest($1::text[], $2::text[]) as sealed (id, secret) where %1$s.id = sealed.id"
                        .formatted(table);
        List<SqlRow> rows = Sql.blocking(() -> database.transaction(tx -> tx.query(
                        "select id, secret from %s where secret is not null".formatted(table), row -> row)
                .call(all -> Sql.inChunks(
                        all,
                        chunk -> tx.run(
                                update,
                                Sql.texts(chunk, row -> row.text(0)),
                                Sql.texts(
                                        chunk,
                                        row -> cipher.seal(row.text(0), cipher.open(row.text(0), row.text(1)))))))));
        return rows.size();
    }
}
