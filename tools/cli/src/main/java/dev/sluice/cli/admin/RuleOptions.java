package dev.sluice.cli.admin;

import dev.sluice.command.api.Client;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import sluice.client.ApiException;
import sluice.client.api.DirectoryApi;
import sluice.client.api.DiscardApi;
import sluice.client.api.PoliciesApi;
import sluice.client.api.SettingsApi;
import sluice.client.model.DigestPeriod;
import sluice.client.model.DiscardPart;
import sluice.client.model.OwnAttachmentRules;
import sluice.client.model.OwnDiscardRules;
import sluice.client.model.OwnQuarantineRules;
import sluice.client.model.PolicyReport;
import sluice.client.model.QuarantinePart;

/** The rules that {@code sluice set} changes. Their routes replace all rules of a kind, so what is not named is taken from those in force. */
final class RuleOptions {
    static final String NONE = "none";

    @Option(names = "--discard-from", paramLabel = "POINTS", description = "Discard spam from this score, or never.")
    private @Nullable String discardFrom;

    @Option(
            names = "--discard-blocked",
            arity = "0..1",
            paramLabel = "true|false",
            description = "Discard mail from blocked senders.")
    private @Nullable Boolean discardBlocked;

    @Option(
            names = "--refuse",
            arity = "0..1",
            paramLabel = "true|false",
            description = "Refuse such mail at SMTP time, where the milter can.")
    private @Nullable Boolean refuse;

    @Option(
            names = "--hold-spam",
            arity = "0..1",
            paramLabel = "true|false",
            description = "Hold spam in the quarantine.")
    private @Nullable Boolean holdSpam;

    @Option(
            names = "--hold-possible-spam",
            arity = "0..1",
            paramLabel = "true|false",
            description = "The same for possible spam.")
    private @Nullable Boolean holdPossibleSpam;

    @Option(names = "--hold-days", paramLabel = "N", description = "How long held mail is kept.")
    private @Nullable Integer holdDays;

    @Option(
            names = "--keep-discarded-days",
            paramLabel = "N",
            description = "How long discarded mail can be released. 0 keeps none.")
    private @Nullable Integer keepDiscardedDays;

    @Option(names = "--digest", paramLabel = "PERIOD", description = "daily, weekly or off.")
    private @Nullable String digest;

    @Option(
            names = "--block-attachments",
            paramLabel = "LIST",
            description = "All forbidden extensions and media types, as in exe,js,application/hta, or none.")
    private @Nullable String attachments;

    Map<String, SetCommand.Write> writes(Client client, String scope, boolean addMailbox) throws ApiException {
        SettingsApi settings = new SettingsApi(client);
        Map<String, SetCommand.Write> writes = new LinkedHashMap<>();
        if (SetCommand.any(discardFrom, discardBlocked, refuse)) {
            OwnDiscardRules rules = discardRules(client, scope);
            writes.put(
                    "discard",
                    dryRun ->
                            new DiscardApi(client).setDiscardRulesWithHttpInfo(scope, rules, addMailbox, dryRun, null));
        }
        if (SetCommand.any(holdSpam, holdPossibleSpam, holdDays, keepDiscardedDays, digest)) {
            OwnQuarantineRules rules = quarantineRules(client, scope);
            writes.put(
                    "quarantine",
                    dryRun -> settings.setQuarantineRulesWithHttpInfo(scope, rules, addMailbox, dryRun, null));
        }
        if (attachments != null) {
            OwnAttachmentRules rules = new OwnAttachmentRules()
                    .block(attachments.equalsIgnoreCase(NONE) ? List.of() : List.of(attachments));
            writes.put(
                    "attachments",
                    dryRun -> settings.setAttachmentRulesWithHttpInfo(scope, rules, addMailbox, dryRun, null));
        }
        return writes;
    }

    private OwnDiscardRules discardRules(Client client, String scope) throws ApiException {
        OwnDiscardRules rules = new DiscardApi(client).getDiscardRules(scope);
        DiscardPart inherited = Boolean.TRUE.equals(rules.getOwn())
                ? null
                : inForce(client, scope).getDiscard();
        if (inherited != null) {
            rules.fromScore(inherited.getFromScore())
                    .blocked(inherited.getBlocked())
                    .refuse(inherited.getRefuse());
        }
        if (discardFrom != null) {
            rules.fromScore(SetCommand.points("--discard-from", discardFrom, "1000"));
        }
        return rules.blocked(or(discardBlocked, rules.getBlocked())).refuse(or(refuse, rules.getRefuse()));
    }

    private OwnQuarantineRules quarantineRules(Client client, String scope) throws ApiException {
        OwnQuarantineRules rules = ownQuarantineRules(client, scope);
        if (!Boolean.TRUE.equals(rules.getOwn())) {
            QuarantinePart inherited = inForce(client, scope).getQuarantine();
            // Left out, the periods are the server's defaults, which keep to the provider's limit.
            rules = inherited == null
                    ? new OwnQuarantineRules()
                    : new OwnQuarantineRules()
                            .spam(inherited.getSpam())
                            .possibleSpam(inherited.getPossibleSpam())
                            .days(inherited.getDays())
                            .keepDiscardedDays(inherited.getKeepDiscardedDays())
                            .digest(inherited.getDigest());
        }
        return rules.spam(or(holdSpam, rules.getSpam()))
                .possibleSpam(or(holdPossibleSpam, rules.getPossibleSpam()))
                .days(or(holdDays, rules.getDays()))
                .keepDiscardedDays(or(keepDiscardedDays, rules.getKeepDiscardedDays()))
                .digest(or(SetCommand.choice("--digest", DigestPeriod.values(), digest), rules.getDigest()));
    }

    /** A mailbox that is yet to be added has none. */
    private static OwnQuarantineRules ownQuarantineRules(Client client, String scope) throws ApiException {
        return new DirectoryApi(client).getScope(scope).getListed()
                ? new SettingsApi(client).getQuarantineRules(scope)
                : new OwnQuarantineRules();
    }

    private static PolicyReport inForce(Client client, String scope) throws ApiException {
        PoliciesApi policies = new PoliciesApi(client);
        return scope.startsWith("mailbox:")
                ? policies.getPolicy(scope.substring("mailbox:".length()))
                : policies.getEffectiveSettings(scope);
    }

    private static <T> @Nullable T or(@Nullable T given, @Nullable T inForce) {
        return given == null ? inForce : given;
    }
}
