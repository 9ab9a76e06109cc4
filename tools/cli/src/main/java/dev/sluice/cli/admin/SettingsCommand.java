package dev.sluice.cli.admin;

import dev.sluice.command.api.Api;
import dev.sluice.command.api.Client;
import dev.sluice.command.terminal.Table;
import dev.sluice.command.terminal.Text;
import dev.sluice.events.scope.ScopeName;
import dev.sluice.events.settings.Preference;
import dev.sluice.events.settings.QuarantineRules;
import dev.sluice.events.settings.Score;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import sluice.client.ApiException;
import sluice.client.api.PoliciesApi;
import sluice.client.model.ActionPart;
import sluice.client.model.AttachmentPart;
import sluice.client.model.DiscardPart;
import sluice.client.model.FolderCleaner;
import sluice.client.model.PolicyReport;
import sluice.client.model.QuarantinePart;
import sluice.client.model.ThresholdPart;

/** {@code sluice settings}. */
@Command(name = "settings", description = "Show the settings in force for a scope, and where each comes from.")
public final class SettingsCommand extends AdminCommand {
    @Option(names = "--scope", required = true, paramLabel = "SCOPE", description = SCOPE)
    private ScopeName scope = ScopeName.parse("provider");

    @Override
    Output run(Api api, Client client) throws ApiException {
        PolicyReport policy = new PoliciesApi(client).getEffectiveSettings(scope.toString());
        Table table = new Table("SETTING", "VALUE", "FROM");
        thresholds(policy.getThreshold(), table);
        table.add(
                "filter-level",
                policy.getFilter().getLevel(),
                from(policy.getFilter().getFrom(), policy.getFilter().getSource()));
        ActionPart spam = policy.getSpamAction();
        table.add(
                "spam",
                spam.getType() + " " + Objects.toString(spam.getTo(), ""),
                from(spam.getFrom(), spam.getSource()));
        FolderCleaner cleaner = policy.getFolderCleaner();
        if (cleaner != null) {
            table.add("clean-after-days", cleaner.getDays(), spam.getFrom());
            table.add("clean-beyond", cleaner.getMessages(), spam.getFrom());
        }
        DiscardPart discard = Objects.requireNonNullElse(
                policy.getDiscard(), new DiscardPart().blocked(false).from("default"));
        table.add("discard-from", Objects.toString(discard.getFromScore(), SetCommand.NEVER), discard.getFrom());
        table.add("discard-blocked", discard.getBlocked(), discard.getFrom());
        table.add("refuse", Boolean.TRUE.equals(discard.getRefuse()), discard.getFrom());
        quarantine(policy.getQuarantine(), table);
        AttachmentPart attachments = Objects.requireNonNullElse(
                policy.getAttachments(), new AttachmentPart().block(List.of()).from("default"));
        table.add(
                "block-attachments",
                attachments.getBlock().isEmpty() ? RuleOptions.NONE : String.join(",", attachments.getBlock()),
                attachments.getFrom());
        if (Boolean.TRUE.equals(policy.getObserve())) {
            table.add("observe", true, "the domain");
        }
        policy.getSpamassassin().forEach((name, value) -> {
            if (!value.equals(Preference.defaults().get(name))) {
                table.add(name, value, "mailbox:" + policy.getRecipient());
            }
        });
        return new Output(
                Text.safe(policy.getRecipient()) + System.lineSeparator() + table.orElse(""), client.lastAnswer());
    }

    private static void thresholds(ThresholdPart threshold, Table table) {
        String from = from(threshold.getFrom(), threshold.getSource());
        if (threshold.getMin() == null || threshold.getMax() == null) {
            table.add("spam from", threshold.getRequiredHits() + " (required_hits)", from);
            return;
        }
        table.add("possible-from", Objects.toString(new Score(threshold.getMin()).points(), SetCommand.NEVER), from);
        table.add("spam-above", Objects.toString(new Score(threshold.getMax()).points(), SetCommand.NEVER), from);
        table.add("tag-text", threshold.getText(), from);
        table.add("tag-location", threshold.getLocation(), from);
    }

    private static void quarantine(@Nullable QuarantinePart set, Table table) {
        QuarantineRules usual = QuarantineRules.DEFAULT;
        String from = set == null ? "default" : set.getFrom();
        table.add("hold-spam", set != null && set.getSpam(), from);
        table.add("hold-possible-spam", set != null && set.getPossibleSpam(), from);
        table.add("hold-days", set == null ? usual.days() : set.getDays(), from);
        table.add("keep-discarded-days", set == null ? usual.keepDiscardedDays() : set.getKeepDiscardedDays(), from);
        table.add("digest", set == null ? usual.digest().spelling() : set.getDigest(), from);
    }

    private static String from(String scope, Object source) {
        return source.toString().equals("default") ? "default" : scope;
    }
}
