package dev.sluice.system.benchmark;

import dev.sluice.system.benchmark.report.Report;
import dev.sluice.testkit.Reply;
import dev.sluice.testkit.Tenant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Syncs of 10,000 and of 100,000 mailboxes, in domains of 1,000, with an alias for every tenth. */
final class Syncs {
    private static final int SMALL = 10_000;
    private static final int ROUNDS = 5;
    private static final int CHANGED_ONE_IN = 100;

    private record Directory(Site site, Tenant tenant, int mailboxes) {
        /** In each {@code version}, one mailbox in a hundred has another name. */
        Timed sync(int version) {
            String csv = IntStream.range(0, mailboxes)
                    .mapToObj(n -> {
                        String domain = "@d" + n / 1000 + "." + tenant.domain();
                        String mailbox = "user" + n + (n % CHANGED_ONE_IN == 1 ? "-" + version : "") + domain;
                        return mailbox + ",\n" + (n % 10 == 0 ? "alias" + n + domain + "," + mailbox + "\n" : "");
                    })
                    .collect(Collectors.joining("", "address,aliasOf\n", ""));
            long began = System.nanoTime();
            Reply reply = site.upload("/directory/import?mode=sync&account=" + tenant.accountId(), csv);
            double seconds = Clock.secondsSince(began);
            boolean published = !reply.header("X-Sluice-Change").isEmpty();
            if (published) {
                site.admin.awaitLive(reply);
            }
            return new Timed(seconds, published);
        }
    }

    private record Timed(double seconds, boolean published) {}

    private Syncs() {}

    static void measure(Site site, Report report) {
        Directory small = new Directory(site, Tenant.create(site.admin), SMALL);
        Directory large = new Directory(site, Tenant.create(site.admin), 10 * SMALL);
        small.sync(0);
        large.sync(0);
        for (boolean changing : List.of(false, true)) {
            List<Double> smalls = new ArrayList<>();
            List<Double> larges = new ArrayList<>();
            for (int round = 1; round <= ROUNDS; round++) {
                for (Directory directory : List.of(small, large)) {
                    Timed sync = directory.sync(changing ? round : 0);
                    if (sync.published() != changing) {
                        throw new IllegalStateException("a sync must publish exactly when something changed");
                    }
                    (directory == small ? smalls : larges).add(sync.seconds());
                }
            }
            report.atMost(
                    "Ten times the mailboxes: a sync " + (changing ? "that renames 1%" : "with no changes"),
                    Report.median(larges) / Report.median(smalls),
                    12,
                    "×",
                    Report.detail(
                            "%s s for 100,000 and %s s for 10,000", Report.median(larges), Report.median(smalls)));
        }
    }
}
