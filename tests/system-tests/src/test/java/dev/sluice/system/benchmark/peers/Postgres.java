package dev.sluice.system.benchmark.peers;

import dev.sluice.events.pattern.WildcardPattern;
import dev.sluice.launcher.servers.EmbeddedPostgres;
import dev.sluice.system.benchmark.data.Entry;
import dev.sluice.system.benchmark.data.Query;
import dev.sluice.system.benchmark.data.SenderList;
import dev.sluice.system.benchmark.data.Tenants;
import dev.sluice.system.benchmark.load.Protocol;
import dev.sluice.system.benchmark.load.Target;
import dev.sluice.testkit.Deployment;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.stream.Collectors;
import org.postgresql.PGConnection;

/** A PostgreSQL of its own that holds all entries in its buffers, and decides in one prepared statement. */
public final class Postgres extends Peer {
    private static final String TABLE = """
      create table entry (owner text not null, rank int not null, kind text not null, exact text, mask text, network cidr)
      """;
    private static final String INDEXES = """
      create index on entry (owner, exact) include (rank, kind) where exact is not null;
      create index on entry (owner) include (mask, rank, kind) where mask is not null;
      create index on entry (owner, network) include (rank, kind) where network is not null
      """;
    /** The parameters are the mailbox, its domain, the sender, its domain and the client. The lists have ranges of two sizes. */
    private static final String LOOKUP = """
      select kind from (
          select rank, kind from entry where owner in ($1, $2) and exact in ($3, $4)
          union all select rank, kind from entry where owner in ($1, $2) and mask is not null and $3 like mask
          union all select rank, kind from entry where owner in ($1, $2)
              and network in ($5::cidr, set_masklen($5::cidr, 24), set_masklen($5::cidr, 16))) found
      order by rank limit 1
      """;

    public Postgres(Tenants tenants) throws IOException, SQLException {
        super("postgres");
        var server = new EmbeddedPostgres(folder, Deployment.PROGRAMS, port, "unused");
        Files.writeString(folder.resolve("postgres/pg_hba.conf"), "host all all 127.0.0.1/32 trust\n");
        Files.writeString(
                folder.resolve("postgres/postgresql.auto.conf"),
                "shared_buffers = 512MB\nrandom_page_cost = 1.1\nplan_cache_mode = force_generic_plan\n",
                StandardOpenOption.APPEND);
        start(server.child());
        try (Connection connection = server.database().connect();
                Statement statement = connection.createStatement()) {
            statement.execute(TABLE);
            String rows = tenants.lists().stream()
                    .flatMap(list -> list.entries().stream().map(entry -> row(list, entry)))
                    .collect(Collectors.joining());
            connection
                    .unwrap(PGConnection.class)
                    .getCopyAPI()
                    .copyIn("copy entry from stdin (format csv)", new StringReader(rows));
            statement.execute(INDEXES);
            statement.execute("vacuum analyze entry");
            statement.execute("checkpoint");
        }
    }

    @Override
    public Target target(List<Query> queries) {
        return Target.of(
                        "PostgreSQL, indexed and prepared",
                        port,
                        Protocol.POSTGRES,
                        queries,
                        query -> PostgresWire.execute(
                                List.of(
                                        query.recipient(),
                                        query.domain(),
                                        query.sender(),
                                        query.sender().substring(query.sender().indexOf('@')),
                                        query.client()),
                                query.choose("block", "allow", "SELECT 0")))
                .greetedWith(List.of(PostgresWire.login("sluice", "postgres"), PostgresWire.prepare(LOOKUP)));
    }

    private static String row(SenderList list, Entry entry) {
        String text = entry.pattern().canonical();
        String columns;
        if (entry.pattern() instanceof WildcardPattern) {
            columns = "," + text.replace("_", "\\_").replace('*', '%').replace('?', '_') + ",";
        } else {
            columns = entry.pattern().isIp() ? ",," + text : text + ",,";
        }
        return list.owner() + "," + list.rank(entry) + "," + entry.kind().spelling() + "," + columns + "\n";
    }
}
