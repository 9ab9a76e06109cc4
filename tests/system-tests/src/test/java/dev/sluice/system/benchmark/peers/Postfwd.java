package dev.sluice.system.benchmark.peers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.events.list.Kind;
import dev.sluice.events.pattern.WildcardPattern;
import dev.sluice.launcher.process.Probes;
import dev.sluice.launcher.process.Processes;
import dev.sluice.system.benchmark.data.Entry;
import dev.sluice.system.benchmark.data.Query;
import dev.sluice.system.benchmark.data.SenderList;
import dev.sluice.system.benchmark.data.Tenants;
import dev.sluice.system.benchmark.load.Exchange;
import dev.sluice.system.benchmark.load.Protocol;
import dev.sluice.system.benchmark.load.Target;
import dev.sluice.testkit.Eventually;
import dev.sluice.testkit.FreePorts;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** postfwd2, the forking one, with a rule for each entry and with DNS and logging off. */
public final class Postfwd extends Peer {
    private final Path pidFile = openFolder("run").resolve("postfwd.pid");

    public Postfwd(Tenants tenants) throws IOException {
        super("postfwd");
        Path rules = Files.write(folder.resolve("postfwd.cf"), inOrder(tenants, Postfwd::rule));
        // It serves a port only as a daemon.
        assertThat(Processes.succeeds(
                        "/usr/sbin/postfwd2",
                        "--file",
                        rules.toString(),
                        "--interface",
                        Probes.LOOPBACK,
                        "--port",
                        String.valueOf(port),
                        "--cache_socket",
                        "tcp:%s:%d".formatted(Probes.LOOPBACK, FreePorts.one()),
                        "--user",
                        "nobody",
                        "--group",
                        "nogroup",
                        "--pidfile",
                        pidFile.toString(),
                        "--nodns",
                        "--norulelog",
                        "--norulestats",
                        "--perfmon"))
                .as("postfwd starts")
                .isTrue();
        Runtime.getRuntime().addShutdownHook(new Thread(this::close));
        Eventually.patiently().until(() -> Probes.accepts(port));
    }

    @Override
    public Target target(List<Query> queries) {
        return Target.of("postfwd, 1,000 rules", port, Protocol.POLICY, queries, Exchange::policy);
    }

    @Override
    public void close() {
        try {
            if (Files.exists(pidFile)) {
                ProcessHandle.of(Long.parseLong(Files.readString(pidFile).strip()))
                        .ifPresent(daemon -> Processes.stop("postfwd", daemon));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        super.close();
    }

    private static String rule(SenderList list, Entry entry) {
        String text = entry.pattern().canonical();
        String sender;
        if (entry.pattern().isIp()) {
            sender = "client_address=" + text;
        } else if (entry.pattern() instanceof WildcardPattern) {
            sender = "sender=~" + regex(text);
        } else {
            sender = text.startsWith("@") ? "sender_domain==" + text.substring(1) : "sender==" + text;
        }
        return "%s==%s; %s; action=%s"
                .formatted(
                        list.isMailbox() ? "recipient" : "recipient_domain",
                        list.owner(),
                        sender,
                        entry.kind() == Kind.BLOCK ? "REJECT" : "DUNNO");
    }
}
