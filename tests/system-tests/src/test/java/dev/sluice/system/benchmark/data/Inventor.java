package dev.sluice.system.benchmark.data;

import dev.sluice.events.list.Kind;
import dev.sluice.events.pattern.Dialect;
import dev.sluice.events.pattern.Pattern;
import dev.sluice.events.pattern.PatternLimits;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** Makes senders and entries from the corpus, the same ones for the same seed. */
public final class Inventor {
    /** The first entries of a list are about real senders. The corpus has too few for the rest, which are about look-alikes. */
    static final int REAL = 50;

    private final Corpus corpus;
    private final Random random;

    public Inventor(Corpus corpus, long seed) {
        this.corpus = corpus;
        this.random = new Random(seed);
    }

    /** Of each 20 entries, 12 are addresses, 5 domains, 2 wildcards and 1 an IP or a range. A third of them allow. */
    public List<Entry> list(int size) {
        Map<Pattern, Entry> entries = new LinkedHashMap<>();
        int shape = random.nextInt(20);
        while (entries.size() < size) {
            Entry entry = entry((shape + entries.size() * 7) % 20, entries.size() < REAL ? sender() : lookAlike());
            entries.putIfAbsent(entry.pattern(), entry);
        }
        return List.copyOf(entries.values());
    }

    String sender() {
        return pick(corpus.senders());
    }

    String client() {
        return "%d.%d.%d.%d"
                .formatted(11 + random.nextInt(100), random.nextInt(256), random.nextInt(256), 1 + random.nextInt(254));
    }

    <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private String lookAlike() {
        String name = sender().split("@")[0] + random.nextInt(1000);
        return name + "@" + sender().split("@")[1].replaceFirst("\\.", random.nextInt(10_000) + ".");
    }

    private Entry entry(int shape, String sender) {
        String client = client();
        String text;
        if (shape < 12) {
            text = sender;
        } else if (shape < 17) {
            text = sender.substring(sender.indexOf('@'));
        } else if (shape < 19) {
            text = wildcard(sender);
        } else {
            String[] parts = client.split("\\.");
            text = pick(List.of(
                    client, "%s.%s.%s.0/24".formatted((Object[]) parts), "%s.%s.0.0/16".formatted((Object[]) parts)));
        }
        Kind kind = random.nextInt(3) == 0 ? Kind.ALLOW : Kind.BLOCK;
        return new Entry(kind, Dialect.SLUICE.parse(text, PatternLimits.DEFAULT).pattern(), sender, client);
    }

    private String wildcard(String sender) {
        String name = sender.split("@")[0];
        String domain = sender.split("@")[1];
        String host = domain.substring(0, domain.indexOf('.'));
        String parent = domain.substring(host.length() + 1);
        return pick(List.of(
                parent.indexOf('.') > 3 ? "*@*." + parent : "*@*" + domain,
                name + "*@" + domain,
                "*" + name.substring(1) + "@" + domain,
                name + "@*",
                "*" + name + "*",
                "*@" + host + "*",
                name.charAt(0) + "?" + name.substring(2) + "@" + domain,
                name.substring(0, 3) + "*@*" + host + "*"));
    }
}
