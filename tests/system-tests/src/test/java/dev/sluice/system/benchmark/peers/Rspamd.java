package dev.sluice.system.benchmark.peers;

import dev.sluice.events.list.Kind;
import dev.sluice.events.pattern.WildcardPattern;
import dev.sluice.system.benchmark.data.Entry;
import dev.sluice.system.benchmark.data.Query;
import dev.sluice.system.benchmark.data.SenderList;
import dev.sluice.system.benchmark.data.Tenants;
import dev.sluice.system.benchmark.load.Exchange;
import dev.sluice.system.benchmark.load.Protocol;
import dev.sluice.system.benchmark.load.Target;
import dev.sluice.testkit.FreePorts;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Rspamd with a worker for each core, a settings rule for each entry, and no other module or rule. */
public final class Rspamd extends Peer {
    private static final String MESSAGE = "Subject: Hello\r\n\r\nHello.\r\n";

    public Rspamd(Tenants tenants) throws IOException {
        super("rspamd");
        Path state = openFolder("state");
        Files.copy(
                Path.of("/usr/share/rspamd/plugins/settings.lua"),
                Files.createDirectory(folder.resolve("plugins")).resolve("settings.lua"));
        Files.writeString(folder.resolve("tlds"), "com\nexample\n");
        List<String> rules = inOrder(tenants, Rspamd::rule);
        String settings = IntStream.range(0, rules.size())
                .mapToObj(n -> "rule%d { priority = %d; %s }".formatted(n, rules.size() - n, rules.get(n)))
                .collect(Collectors.joining("\n"));
        Path config = Files.writeString(folder.resolve("rspamd.conf"), """
        options { filters = ""; tempdir = "%2$s"; hs_cache_dir = "%2$s"; disable_monitoring = true; url_tld = "%1$s/tlds";
          dns { nameserver = ["127.0.0.1:%4$d"]; } }
        logging { type = "console"; level = "error"; }
        actions { reject = 15; }
        group "lists" { symbols { BLOCKED { weight = 100; } ALLOWED { weight = -100; } } }
        modules { path = "%1$s/plugins"; }
        worker "normal" { bind_socket = "127.0.0.1:%3$d"; count = %5$d; }
        settings {
        %6$s
        }
        """.formatted(
                folder, state, port, FreePorts.one(), Runtime.getRuntime().availableProcessors(), settings));
        startRspamd(config, state);
    }

    @Override
    public Target target(List<Query> queries) {
        return Target.of(
                        "Rspamd, 1,000 settings rules",
                        port,
                        Protocol.HTTP,
                        queries,
                        query -> Exchange.http(
                                "POST /checkv2",
                                List.of(
                                        "From: " + query.sender(),
                                        "Rcpt: " + query.recipient(),
                                        "IP: " + query.client()),
                                MESSAGE,
                                query.choose("BLOCKED", "ALLOWED", "\"score\":0.0")))
                .reconnecting();
    }

    private static String rule(SenderList list, Entry entry) {
        String text = entry.pattern().canonical();
        return "rcpt = '%s'; %s = '%s'; apply {} symbols = ['%s'];"
                .formatted(
                        list.isMailbox() ? list.owner() : "@" + list.owner(),
                        entry.pattern().isIp() ? "ip" : "from",
                        entry.pattern() instanceof WildcardPattern ? "/" + regex(text) + "/" : text,
                        entry.kind() == Kind.BLOCK ? "BLOCKED" : "ALLOWED");
    }
}
