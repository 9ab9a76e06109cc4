package dev.sluice.importers.migrate;

import dev.sluice.command.api.Api;
import dev.sluice.command.api.Connection;
import dev.sluice.command.terminal.Progress;
import dev.sluice.importers.migrate.old.OldSettings;
import dev.sluice.importers.migrate.old.Rule;
import dev.sluice.importers.migrate.plan.Hosted;
import dev.sluice.importers.migrate.plan.KillLevel;
import dev.sluice.importers.migrate.plan.Plan;
import dev.sluice.importers.migrate.plan.Planner;
import dev.sluice.importers.source.SourceDatabase;
import dev.sluice.importers.source.Tables;
import java.io.IOException;
import java.math.BigDecimal;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import sluice.client.api.DirectoryApi;
import sluice.client.model.ScopeItem;
import sluice.client.model.ScopeItemPage;

/** Reads an old database, plans how Sluice can do the same, and with {@code --apply} writes that. */
abstract class Migration implements Callable<Integer> {
    @Mixin
    private Connection connection = new Connection();

    @Mixin
    private SourceDatabase database = new SourceDatabase();

    @Option(names = "--apply", description = "Write the settings. Without it, only the plan is shown.")
    private boolean apply;

    @Option(
            names = "--account",
            paramLabel = "ID",
            description =
                    "Migrate only this account, and give it the settings for everyone. Else the provider gets them.")
    private @Nullable Long account;

    @Option(
            names = "--threshold",
            paramLabel = "POINTS",
            description = "The old config file's threshold, for whoever has none in the database.")
    private @Nullable BigDecimal threshold;

    @Option(
            names = "--bare-domains",
            description = "Also carry over entries such as shop.example that match nothing today, and would start to.")
    private boolean bareDomains;

    @Option(
            names = "--add-mailboxes",
            description = "Add the mailboxes that have settings and are not in the directory.")
    private boolean addMailboxes;

    @Option(names = "--json", description = "Print the plan as JSON, with every row.")
    private boolean json;

    abstract OldSettings read(Tables tables, boolean withBareDomains) throws SQLException;

    OldSettings read(SourceDatabase source, Progress progress) throws IOException {
        return source.read(progress, tables -> read(tables, bareDomains));
    }

    KillLevel killLevel() {
        return KillLevel.SPAM;
    }

    /** The threshold that the product has when its config file is not changed, if that is known. */
    @Nullable
    BigDecimal usualThreshold() {
        return null;
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        Api api = connection.open();
        Plan plan;
        List<Writer.Done> done = null;
        try (Progress progress = Progress.start()) {
            Hosted hosted = directory(api, progress);
            OldSettings old = read(database, progress);
            BigDecimal usual = usualThreshold();
            if (threshold != null) {
                old.addDefault("--threshold " + threshold.toPlainString(), Rule.Setting.THRESHOLD, threshold);
            } else if (usual != null) {
                old.addDefault(
                        "%s's default threshold, %s".formatted(old.product(), usual), Rule.Setting.THRESHOLD, usual);
            }
            progress.step("Planning");
            plan = Planner.plan(old, hosted, killLevel());
            if (apply) {
                done = new Writer(api, progress).write(plan.writes());
            }
        }
        PlanReport report = new PlanReport(plan, done);
        if (json) {
            report.printJson(System.out);
        } else {
            report.print(System.out);
        }
        return done != null && done.stream().anyMatch(write -> write.refusal() != null) ? 1 : 0;
    }

    private Hosted directory(Api api, Progress progress) {
        String scope = account == null ? "provider" : "account:" + account;
        Hosted hosted = new Hosted(scope, addMailboxes);
        progress.step("Reading the directory of " + api.url());
        // Every domain and every address has a dot.
        DirectoryApi directory = new DirectoryApi(api.typed());
        String next = "0";
        while (next != null) {
            String after = next;
            ScopeItemPage page = api.patiently(() -> directory.listScopeItems(scope, after, 10_000, "."));
            for (ScopeItem item : page.getItems()) {
                if (item.getAliasOf() != null) {
                    hosted.addAlias(item.getName(), item.getAliasOf());
                } else if (item.getLevel().equals("domain")) {
                    hosted.addDomain(item.getName());
                } else if (item.getLevel().equals("mailbox")) {
                    hosted.addMailbox(item.getName());
                }
            }
            progress.advance(page.getItems().size());
            next = page.getNext();
        }
        return hosted;
    }
}
