package dev.sluice.spamassassin.options;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import dev.sluice.events.settings.Preference;
import dev.sluice.events.settings.PreferencesBlock;
import dev.sluice.store.api.Layers;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

/** A mailbox's preferences in force, each as a field of its own name. {@link PreferenceSchemas} documents those. */
@RegisterForReflection
@Schema(requiredProperties = {"scope", "own", "details"})
public record Preferences(
        @Schema(description = "The real scope, if an alias was named")
        String scope,

        boolean own,
        List<Detail> details) {
    /** One preference, with what a form needs to show it. */
    @RegisterForReflection
    @Schema(
            name = "PreferenceDetail",
            requiredProperties = {"name", "value", "description", "flag", "strict", "own"})
    public record Detail(
            String name,
            String value,
            String description,
            @Schema(description = "Its value is 0 or 1") boolean flag,

            @Schema(description = "It is the same for every mailbox")
            boolean strict,

            boolean own) {}

    static Preferences of(Layers layers) {
        Map<String, String> own = ownValues(layers);
        Map<String, String> inForce = new PreferencesBlock(layers.scope(), own).inForce();
        return new Preferences(
                layers.grant().name().toString(),
                !own.isEmpty(),
                Stream.of(Preference.values())
                        .map(each -> new Detail(
                                each.spelling(),
                                inForce.getOrDefault(each.spelling(), ""),
                                Descriptions.of(each),
                                each.isFlag(),
                                each.isStrict(),
                                own.containsKey(each.spelling())))
                        .toList());
    }

    static Map<String, String> ownValues(Layers layers) {
        return layers.own(PreferencesBlock.class).map(PreferencesBlock::values).orElse(Map.of());
    }

    @JsonAnyGetter
    @Schema(hidden = true)
    public Map<String, String> values() {
        Map<String, String> values = new LinkedHashMap<>();
        details.forEach(detail -> values.put(detail.name(), detail.value()));
        return values;
    }
}
