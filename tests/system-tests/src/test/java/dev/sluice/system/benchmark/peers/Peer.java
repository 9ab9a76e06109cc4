package dev.sluice.system.benchmark.peers;

import dev.sluice.system.benchmark.data.Entry;
import dev.sluice.system.benchmark.data.Query;
import dev.sluice.system.benchmark.data.SenderList;
import dev.sluice.system.benchmark.data.Tenants;
import dev.sluice.system.benchmark.load.Target;
import dev.sluice.system.scanners.Daemon;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;

/** A server that Sluice is compared with. */
public abstract class Peer extends Daemon {
    Peer(String name) throws IOException {
        super(name);
    }

    public abstract Target target(List<Query> queries);

    /** All entries as rules that are tried in turn, the strongest first. */
    static List<String> inOrder(Tenants tenants, BiFunction<SenderList, Entry, String> rule) {
        return tenants.lists().stream()
                .flatMap(list ->
                        list.entries().stream().map(entry -> Map.entry(list.rank(entry), rule.apply(list, entry))))
                .sorted(Map.Entry.comparingByKey())
                .map(Map.Entry::getValue)
                .toList();
    }

    static String regex(String mask) {
        return "^"
                + mask.replace(".", "\\.").replace("@", "\\@").replace("?", ".").replace("*", ".*") + "$";
    }
}
