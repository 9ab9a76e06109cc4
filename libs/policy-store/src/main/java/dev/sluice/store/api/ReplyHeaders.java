package dev.sluice.store.api;

import dev.sluice.kit.changes.ChangeHeader;
import io.quarkus.smallrye.openapi.OpenApiFilter;
import org.eclipse.microprofile.openapi.OASFactory;
import org.eclipse.microprofile.openapi.OASFilter;
import org.eclipse.microprofile.openapi.models.OpenAPI;
import org.eclipse.microprofile.openapi.models.Operation;
import org.eclipse.microprofile.openapi.models.PathItem;
import org.eclipse.microprofile.openapi.models.headers.Header;
import org.eclipse.microprofile.openapi.models.media.Schema;

/** Adds the headers of Sluice's own replies to the OpenAPI document: a write's change, and the tag for an If-Match. */
@OpenApiFilter(OpenApiFilter.RunStage.BUILD)
public class ReplyHeaders implements OASFilter {
    @Override
    public void filterOpenAPI(OpenAPI document) {
        document.getPaths().getPathItems().forEach((path, item) -> {
            if (path.startsWith("/api/") && !path.matches("/api/v1/(keys|sessions).*")) {
                boolean tagged = item.getOperations().values().stream().anyMatch(ReplyHeaders::takesTag);
                item.getOperations()
                        .forEach((method, operation) -> operation
                                .getResponses()
                                .getAPIResponses()
                                .forEach((status, reply) -> {
                                    if (status.startsWith("2") && method != PathItem.HttpMethod.GET) {
                                        reply.addHeader(
                                                ChangeHeader.NAME,
                                                text("The id of the change, unless the request changed nothing"));
                                    }
                                    if (status.equals("200") && tagged) {
                                        reply.addHeader(
                                                "ETag",
                                                text(
                                                        "For If-Match, with which a write is refused (412) once this is out of date"));
                                    }
                                }));
            }
        });
    }

    private static boolean takesTag(Operation operation) {
        return operation.getParameters() != null
                && operation.getParameters().stream().anyMatch(each -> EntityTags.IF_MATCH.equals(each.getName()));
    }

    private static Header text(String description) {
        return OASFactory.createHeader()
                .description(description)
                .schema(OASFactory.createSchema().addType(Schema.SchemaType.STRING));
    }
}
