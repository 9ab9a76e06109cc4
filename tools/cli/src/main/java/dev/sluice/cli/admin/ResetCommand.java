package dev.sluice.cli.admin;

import dev.sluice.command.api.Api;
import dev.sluice.command.api.Client;
import java.util.Locale;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import sluice.client.ApiException;
import sluice.client.ApiResponse;
import sluice.client.api.DiscardApi;
import sluice.client.api.SettingsApi;

/** {@code sluice reset}. */
@Command(name = "reset", description = "Drop a scope's own settings of one kind, so that it inherits them again.")
public final class ResetCommand extends AdminCommand {
    @Mixin
    private WriteScope target = new WriteScope();

    @Parameters(paramLabel = "KIND", description = "One of ${COMPLETION-CANDIDATES}.")
    private Setting setting = Setting.THRESHOLDS;

    @Mixin
    private Waiting waiting = new Waiting();

    enum Setting {
        THRESHOLDS,
        HANDLING,
        PREFERENCES,
        DISCARD,
        QUARANTINE,
        ATTACHMENTS;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    @Override
    Output run(Api api, Client client) throws ApiException {
        String scope = target.resolve(client, false);
        SettingsApi settings = new SettingsApi(client);
        ApiResponse<Void> write = switch (setting) {
            case THRESHOLDS -> settings.resetThresholdsWithHttpInfo(scope, null);
            case HANDLING -> settings.resetHandlingWithHttpInfo(scope, null);
            case PREFERENCES -> settings.resetPreferencesWithHttpInfo(scope, null);
            case DISCARD -> new DiscardApi(client).resetDiscardRulesWithHttpInfo(scope, null);
            case QUARANTINE -> settings.resetQuarantineRulesWithHttpInfo(scope, null);
            case ATTACHMENTS -> settings.resetAttachmentRulesWithHttpInfo(scope, null);
        };
        Optional<String> change = Client.changeOf(write);
        return new Output(
                change.isEmpty() ? "It had none of its own." : "It inherits again." + waiting.finish(client, change),
                "{}");
    }
}
