package dev.sluice.cli.admin;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sluice.command.api.Api;
import dev.sluice.command.api.Client;
import dev.sluice.command.terminal.CommandFailure;
import dev.sluice.events.Typed;
import dev.sluice.events.topic.Json;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import sluice.client.ApiException;
import sluice.client.ApiResponse;
import sluice.client.api.SettingsApi;
import sluice.client.model.CleanerEdit;
import sluice.client.model.FilterLevel;
import sluice.client.model.HandlingEdit;
import sluice.client.model.SpamHandling;
import sluice.client.model.TagLocation;
import sluice.client.model.ThresholdsEdit;

/** {@code sluice set}. Each kind of setting is a change of its own, and all are tried before any is made. */
@Command(
        name = "set",
        description =
                "Change a scope's thresholds, handling of spam, preferences, or discard, quarantine and attachment rules.")
public final class SetCommand extends AdminCommand {
    static final String NEVER = "never";

    @Mixin
    private WriteScope target = new WriteScope();

    @Option(
            names = "--possible-from",
            paramLabel = "POINTS",
            description = "Mark mail as possible spam from this score, or never.")
    private @Nullable String possibleFrom;

    @Option(names = "--spam-above", paramLabel = "POINTS", description = "Mail above this score is spam, or never.")
    private @Nullable String spamAbove;

    @Option(names = "--tag-text", paramLabel = "TEXT", description = "The mark for possible spam.")
    private @Nullable String tagText;

    @Option(names = "--tag-location", paramLabel = "WHERE", description = "subject or header.")
    private @Nullable String tagLocation;

    @Option(
            names = "--filter-level",
            paramLabel = "LEVEL",
            description = "on, off or exclusive. For a domain or a mailbox.")
    private @Nullable String filterLevel;

    @Option(
            names = "--spam",
            paramLabel = "HANDLING",
            description = "toFolder, delete, labelSubject or toAddress. For a domain or a mailbox.")
    private @Nullable String spam;

    @Option(names = "--to", paramLabel = "ADDRESS", description = "Where toAddress forwards spam.")
    private @Nullable String to;

    @Option(
            names = "--clean-after-days",
            paramLabel = "N",
            description = "Delete older mail from the spam folder. 0 is no limit.")
    private @Nullable Integer cleanAfterDays;

    @Option(names = "--clean-beyond", paramLabel = "N", description = "Keep this many messages in it. 0 is no limit.")
    private @Nullable Integer cleanBeyond;

    @Option(
            names = "--observe",
            arity = "0..1",
            paramLabel = "true|false",
            description = "Only judge and record a domain's mail. Needs a provider key.")
    private @Nullable Boolean observe;

    @Mixin
    private RuleOptions rules = new RuleOptions();

    @Option(
            names = "--preference",
            paramLabel = "NAME=VALUE",
            description = "A mailbox's SpamAssassin preference. The value default drops it.")
    private Map<String, String> preferences = new LinkedHashMap<>();

    @Option(names = "--add-mailbox", description = "Add the mailbox if the directory lacks it.")
    private boolean addMailbox;

    @Mixin
    private Waiting waiting = new Waiting();

    interface Write {
        ApiResponse<?> make(boolean dryRun) throws ApiException;
    }

    @Override
    Output run(Api api, Client client) throws ApiException {
        Map<String, Write> writes = writes(client, target.resolve(client, addMailbox));
        if (writes.isEmpty()) {
            throw new CommandFailure("name a setting to change. sluice set --help lists them.");
        }
        for (Write write : writes.values()) {
            write.make(true);
        }
        ObjectNode answers = JsonNodeFactory.instance.objectNode();
        List<String> lines = new ArrayList<>();
        for (Map.Entry<String, Write> write : writes.entrySet()) {
            Optional<String> change = Client.changeOf(write.getValue().make(false));
            answers.set(write.getKey(), Json.read(client.lastAnswer(), JsonNode.class));
            lines.add(
                    write.getKey() + (change.isEmpty() ? ": already so." : ": set." + waiting.finish(client, change)));
        }
        return new Output(String.join(System.lineSeparator(), lines), answers.toString());
    }

    private Map<String, Write> writes(Client client, String scope) throws ApiException {
        SettingsApi settings = new SettingsApi(client);
        Map<String, Write> writes = new LinkedHashMap<>();
        if (any(possibleFrom, spamAbove, tagText, tagLocation)) {
            writes.put(
                    "thresholds",
                    dryRun -> settings.editThresholdsWithHttpInfo(scope, thresholds(), addMailbox, dryRun, null));
        }
        if (any(filterLevel, spam, to, cleanAfterDays, cleanBeyond, observe)) {
            writes.put(
                    "handling",
                    dryRun -> settings.editHandlingWithHttpInfo(scope, handling(), addMailbox, dryRun, null));
        }
        if (!preferences.isEmpty()) {
            writes.put(
                    "preferences",
                    dryRun -> settings.editPreferencesWithHttpInfo(
                            scope, Client.preferences(preferences), addMailbox, dryRun, null));
        }
        writes.putAll(rules.writes(client, scope, addMailbox));
        return writes;
    }

    private ThresholdsEdit thresholds() {
        ThresholdsEdit edit = new ThresholdsEdit()
                .text(tagText)
                .location(choice("--tag-location", TagLocation.values(), tagLocation));
        if (possibleFrom != null) {
            edit.possibleFrom(points("--possible-from", possibleFrom, "19.98"));
        }
        return spamAbove == null ? edit : edit.spamAbove(points("--spam-above", spamAbove, "19.98"));
    }

    private HandlingEdit handling() {
        HandlingEdit edit = new HandlingEdit()
                .filterLevel(choice("--filter-level", FilterLevel.values(), filterLevel))
                .spam(choice("--spam", SpamHandling.values(), spam))
                .to(to)
                .observe(observe);
        return any(cleanAfterDays, cleanBeyond)
                ? edit.folderCleaner(new CleanerEdit().days(cleanAfterDays).messages(cleanBeyond))
                : edit;
    }

    static @Nullable BigDecimal points(String option, String typed, String highest) {
        if (typed.equalsIgnoreCase(NEVER)) {
            return null;
        }
        BigDecimal points = Typed.decimal(option, typed, 0, 9999);
        if (points.compareTo(new BigDecimal(highest)) > 0) {
            throw new CommandFailure("%s must be from 0 to %s, or never.".formatted(option, highest));
        }
        return points;
    }

    /** The last constant of a generated enum stands for values that a later server may send. */
    static <T> @Nullable T choice(String option, T[] generated, @Nullable String typed) {
        List<T> choices = List.of(generated).subList(0, generated.length - 1);
        return typed == null
                ? null
                : choices.stream()
                        .filter(choice -> choice.toString().equalsIgnoreCase(typed))
                        .findFirst()
                        .orElseThrow(() ->
                                new CommandFailure("%s must be one of %s, not %s.".formatted(option, choices, typed)));
    }

    static boolean any(@Nullable Object... options) {
        return Stream.of(options).anyMatch(Objects::nonNull);
    }
}
