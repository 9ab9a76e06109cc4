package dev.sluice.system.benchmark.peers;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.launcher.process.Processes;
import dev.sluice.system.benchmark.data.Query;
import dev.sluice.system.benchmark.load.Exchange;
import dev.sluice.system.benchmark.load.Protocol;
import dev.sluice.system.benchmark.load.Target;
import dev.sluice.testkit.Deployment;
import java.io.IOException;
import java.util.List;

/** The limit: a policy server in C that reads a request to its end, and always answers DUNNO. */
public final class Dunno extends Peer {
    public Dunno() throws IOException {
        super("dunno");
        String source =
                Deployment.ROOT.resolve("tests/system-tests/src/test/c/dunno.c").toString();
        String program = folder.resolve("dunno").toString();
        assertThat(Processes.succeeds("cc", "-O2", "-pthread", "-o", program, source))
                .as("cc compiles %s", source)
                .isTrue();
        start(program, String.valueOf(port));
    }

    @Override
    public Target target(List<Query> queries) {
        byte[] dunno = "action=DUNNO".getBytes(UTF_8);
        return Target.of(
                "Always DUNNO, in C",
                port,
                Protocol.POLICY,
                queries,
                query -> new Exchange(Exchange.policy(query).request(), dunno));
    }
}
