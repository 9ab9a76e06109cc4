package dev.sluice.spamassassin.options;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.Typed;
import dev.sluice.events.scope.Scope;
import dev.sluice.events.settings.Preference;
import dev.sluice.events.settings.PreferencesBlock;
import dev.sluice.kit.Limits;
import dev.sluice.kit.access.Access;
import dev.sluice.kit.access.Role;
import dev.sluice.kit.changes.WriteResult;
import dev.sluice.kit.db.Database;
import dev.sluice.kit.db.Transaction;
import dev.sluice.kit.error.Refusal;
import dev.sluice.spamassassin.torne.TorneCall;
import dev.sluice.store.policy.PolicyStore;
import dev.sluice.store.policy.SettingsTable;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;

/** A mailbox's SpamAssassin preferences. */
@Singleton
public class Options {
    private final Access access;
    private final PolicyStore store;
    private final Limits limits;
    private final SettingsTable settingsTable;
    private final Database database;

    /** The preferences in force, what a form needs to show them, and those that the mailbox set itself. */
    @RegisterForReflection
    public record OptionsView(
            Map<String, String> preferences,
            Map<String, String> descriptions,
            Map<String, String> booleans,
            Map<String, String> strict,
            Map<String, String> own) {}

    Options(Access access, PolicyStore store, Limits limits, SettingsTable settingsTable, Database database) {
        this.access = access;
        this.store = store;
        this.limits = limits;
        this.settingsTable = settingsTable;
        this.database = database;
    }

    public Uni<OptionsView> show(TorneCall call) {
        return call.onMailbox(access, Role.READ, "email")
                .chain(grant -> database.read(tx -> own(tx, grant.scope())))
                .map(own -> new OptionsView(
                        own.map(PreferencesBlock::inForce).orElseGet(Preference::defaults),
                        table(preference -> true, Descriptions::of),
                        // The vendor's table of booleans leaves this one out.
                        table(
                                preference -> preference != Preference.REQUIRED_HITS,
                                preference -> preference.isFlag() ? "1" : "0"),
                        table(Preference::isStrict, preference -> "1"),
                        own.map(PreferencesBlock::values).orElse(Map.of())));
    }

    public Uni<WriteResult<Boolean>> update(TorneCall call) {
        return call.onMailbox(access, Role.WRITE, "email").chain(grant -> {
            Preference preference = preference(call.parameters().required("preference"));
            Optional<String> value = value(
                    preference,
                    call.parameters()
                            .get("value")
                            .orElseThrow(() -> new InvalidValue("value is required for " + preference.spelling())));
            return store.write(
                    grant,
                    change -> own(change.tx(), change.place().scope())
                            .chain(own -> {
                                Map<String, String> values = new HashMap<>(
                                        own.map(PreferencesBlock::values).orElse(Map.of()));
                                values.compute(preference.spelling(), (name, was) -> value.orElse(null));
                                return store.replace(
                                        change,
                                        own.orElse(null),
                                        values.isEmpty()
                                                ? null
                                                : new PreferencesBlock(
                                                        change.place().scope(), values));
                            })
                            .replaceWith(true));
        });
    }

    private static Preference preference(String typed) {
        Preference preference = typed.equalsIgnoreCase("required_score")
                ? Preference.REQUIRED_HITS
                : Typed.choice("preference", Preference.values(), typed);
        if (preference.isStrict()) {
            throw Refusal.forbidden(
                    preference.spelling() + " is strict: it is the same for every mailbox, and cannot be changed.");
        }
        return preference;
    }

    /** Empty when the mailbox is to have no value of its own. */
    private Optional<String> value(Preference preference, String typed) {
        String text = Typed.line(preference.spelling(), Typed.strip(typed), limits.text());
        return text.equalsIgnoreCase("default") ? Optional.empty() : Optional.of(preference.parse(text));
    }

    private Uni<Optional<PreferencesBlock>> own(Transaction tx, Scope scope) {
        return settingsTable.at(tx, scope).map(block -> block.map(PreferencesBlock.class::cast));
    }

    private static Map<String, String> table(Predicate<Preference> included, Function<Preference, String> value) {
        Map<String, String> table = new LinkedHashMap<>();
        Arrays.stream(Preference.values())
                .filter(included)
                .forEach(preference -> table.put(preference.spelling(), value.apply(preference)));
        return table;
    }
}
