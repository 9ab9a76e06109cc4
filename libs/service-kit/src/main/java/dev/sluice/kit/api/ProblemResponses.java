package dev.sluice.kit.api;

import dev.sluice.events.Typed;
import dev.sluice.kit.error.Problem;
import dev.sluice.kit.error.Refusal;
import io.quarkus.smallrye.openapi.OpenApiFilter;
import java.util.List;
import org.eclipse.microprofile.openapi.OASFactory;
import org.eclipse.microprofile.openapi.OASFilter;
import org.eclipse.microprofile.openapi.models.OpenAPI;
import org.eclipse.microprofile.openapi.models.media.Schema;

/** Says in the OpenAPI document that each of Sluice's own routes answers an error with problem details. */
@OpenApiFilter(OpenApiFilter.RunStage.BUILD)
public class ProblemResponses implements OASFilter {
    private static final String PROBLEM = "Problem";

    @Override
    public void filterOpenAPI(OpenAPI document) {
        document.getPaths().getPathItems().forEach((path, item) -> {
            if (path.startsWith("/api/")) {
                document.getComponents().addSchema(PROBLEM, problem());
                item.getOperations()
                        .values()
                        .forEach(operation -> operation
                                .getResponses()
                                .setDefaultValue(OASFactory.createAPIResponse()
                                        .description("The request was refused: detail names the cause and the fix")
                                        .content(OASFactory.createContent()
                                                .addMediaType(
                                                        Problem.MEDIA_TYPE,
                                                        OASFactory.createMediaType()
                                                                .schema(OASFactory.createSchema()
                                                                        .ref(PROBLEM))))));
            }
        });
    }

    private static Schema problem() {
        return of(Schema.SchemaType.OBJECT)
                .description("RFC 9457 problem details")
                .required(List.of("title", "status", "detail", "code"))
                .addProperty("title", of(Schema.SchemaType.STRING))
                .addProperty("status", of(Schema.SchemaType.INTEGER))
                .addProperty("detail", of(Schema.SchemaType.STRING))
                .addProperty(
                        "code",
                        of(Schema.SchemaType.STRING)
                                .description("The kind of refusal, for programs: "
                                        + Typed.spellings(Refusal.Reason.values(), ", ")));
    }

    private static Schema of(Schema.SchemaType type) {
        return OASFactory.createSchema().addType(type);
    }
}
