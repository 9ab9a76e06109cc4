package dev.sluice.tolerance.directory.browse;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.directory.UserType;
import dev.sluice.events.scope.Level;
import dev.sluice.kit.api.Clearable;
import dev.sluice.kit.api.FromFields;
import dev.sluice.kit.api.TextLine;
import dev.sluice.kit.api.Verbatim;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.validation.constraints.NotNull;
import java.util.List;
import java.util.Map;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** The bodies of the routes that edit the directory. */
public final class DirectoryRequests {
    private static final String REQUIRED = "is required";
    private static final String ACCOUNT = "Its id or its name";
    private static final String GROUP = "Its name or its id";

    private DirectoryRequests() {}

    /** An account to add. */
    @FromFields(strict = true)
    @RegisterForReflection
    public record NewAccount(
            @NotNull(message = REQUIRED) @TextLine String name,

            @Schema(implementation = Long.class, description = "To keep a customer number") @Nullable
            String id) {}

    /** A domain to add. */
    @FromFields(strict = true)
    @RegisterForReflection
    public record NewDomain(
            @NotNull(message = REQUIRED) @Schema(examples = "example.com")
            String name,

            @Schema(description = ACCOUNT + ". By default that of aliasOf, or the key's own") @Nullable
            String account,

            @Schema(description = "A domain's name") @Nullable
            String aliasOf) {}

    /** A group to add. */
    @FromFields(strict = true)
    @RegisterForReflection
    public record NewGroup(
            @NotNull(message = REQUIRED) @TextLine String name,

            @NotNull(message = REQUIRED) @Schema(examples = "example.com")
            String domain) {}

    /** A mailbox, mailing list or alias to add. */
    @FromFields(strict = true)
    @RegisterForReflection
    public record NewMailbox(
            @NotNull(message = REQUIRED)
            @Schema(description = "The alias *@DOMAIN is the catch-all", examples = "ann@example.com")
            String address,

            @Nullable UserType type,
            @Schema(description = "An address") @Nullable String aliasOf,
            @Schema(description = GROUP) @Nullable String group,
            @Verbatim @Nullable String password) {
        @Override
        public String toString() {
            return "the new mailbox " + address;
        }
    }

    /** The fields of an item that are to change. */
    @FromFields(strict = true)
    @RegisterForReflection
    public record ItemEdit(
            @TextLine @Schema(description = "Renames an account or a group") @Nullable
            String name,

            @Schema(description = "Moves a domain, and revokes the keys under it. " + ACCOUNT) @Nullable
            String account,

            @Schema(description = "Points an alias elsewhere") @Nullable
            String aliasOf,

            @Clearable @Schema(description = "Moves a mailbox. " + GROUP + ", or empty for none") @Nullable
            String group,

            @Nullable UserType type,
            @Verbatim @Nullable String password) {
        /** Refuses a field that an item of this level does not have. */
        void requireOnly(Level level, List<String> allowed) {
            Map<String, Boolean> sent = Map.of(
                    "name",
                    name != null,
                    "account",
                    account != null,
                    "aliasOf",
                    aliasOf != null,
                    "group",
                    group != null,
                    "type",
                    type != null,
                    "password",
                    password != null);
            if (sent.entrySet().stream().anyMatch(field -> field.getValue() && !allowed.contains(field.getKey()))) {
                throw new InvalidValue("All that can change in this %s is: %s."
                        .formatted(level.spelling(), String.join(", ", allowed)));
            }
        }

        @Override
        public String toString() {
            return "an edit of the directory";
        }
    }
}
