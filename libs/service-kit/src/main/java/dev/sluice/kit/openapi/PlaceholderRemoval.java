package dev.sluice.kit.openapi;

import io.quarkus.smallrye.openapi.OpenApiFilter;
import org.eclipse.microprofile.openapi.OASFilter;
import org.eclipse.microprofile.openapi.models.OpenAPI;

/** Drops the schema that stands for the bodies of vendors' routes until {@link VendorOpenApi} has replaced them. */
@OpenApiFilter(stages = OpenApiFilter.RunStage.BUILD)
public class PlaceholderRemoval implements OASFilter {
    @Override
    public void filterOpenAPI(OpenAPI document) {
        document.getComponents().removeSchema("RoutingContext");
    }
}
