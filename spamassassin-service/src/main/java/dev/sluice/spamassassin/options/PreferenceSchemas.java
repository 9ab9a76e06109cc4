package dev.sluice.spamassassin.options;

import static java.util.Objects.requireNonNull;

import dev.sluice.events.settings.Preference;
import io.quarkus.smallrye.openapi.OpenApiFilter;
import org.eclipse.microprofile.openapi.OASFactory;
import org.eclipse.microprofile.openapi.OASFilter;
import org.eclipse.microprofile.openapi.models.OpenAPI;
import org.eclipse.microprofile.openapi.models.media.Schema;

/** Gives the preferences' schemas a field for each {@link Preference}. */
@OpenApiFilter(OpenApiFilter.RunStage.BUILD)
public class PreferenceSchemas implements OASFilter {
    static final String EDIT = "PreferencesEdit";

    @Override
    public void filterOpenAPI(OpenAPI document) {
        Schema shown = requireNonNull(document.getComponents().getSchemas().get("Preferences"));
        Schema edit = OASFactory.createSchema()
                .addType(Schema.SchemaType.OBJECT)
                .description(
                        "The preferences that are to change. The value default, or an empty one, drops the mailbox's own");
        for (Preference preference : Preference.values()) {
            Schema field = OASFactory.createSchema()
                    .addType(Schema.SchemaType.STRING)
                    .description(Descriptions.of(preference));
            shown.addProperty(preference.spelling(), field).addRequired(preference.spelling());
            edit.addProperty(preference.spelling(), field);
        }
        document.getComponents().addSchema(EDIT, edit);
    }
}
